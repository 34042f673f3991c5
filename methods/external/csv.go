package external

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"flowtopo/signal"
)

const (
	maxLine    = 1 << 20
	maxSurplus = 16 << 20 // bytes that a command may write after its answer has been refused
)

// writeSignal writes a header and a row per sample, with numbers that read back exactly.
func writeSignal(w io.Writer, x signal.Signal) error {
	out := csv.NewWriter(w)
	row := slices.Clone(x.Channels)
	for c, name := range row {
		row[c] = strings.Join(strings.Fields(name), " ") // the header is one line
	}
	err := out.Write(row)
	for i := 0; i < x.Len() && err == nil; i++ {
		for c, v := range x.At(i) {
			row[c] = strconv.FormatFloat(v, 'g', -1, 64)
		}
		err = out.Write(row)
	}
	out.Flush()
	return out.Error()
}

// readSignal overwrites the values of x with the answer.
func readSignal(answer io.Reader, x signal.Signal) error {
	return readRows(answer, x.Len(), x.Channels, func(i int, fields []string) (err error) {
		for c, field := range fields {
			if x.At(i)[c], err = finite(field); err != nil {
				return fmt.Errorf("column %d: %w", c+1, err)
			}
		}
		return nil
	})
}

func readLags(answer io.Reader, lags []int) error {
	return readRows(answer, len(lags), []string{"lag"}, func(i int, fields []string) error {
		if fields[0] == "" {
			return nil
		}
		lag, err := finite(fields[0])
		if err != nil || lag < 0 || lag != math.Trunc(lag) || lag > math.MaxInt32 {
			return fmt.Errorf("%q is not a lag: write a whole number of samples, or 0 for none", shorten(fields[0]))
		}
		lags[i] = int(lag)
		return nil
	})
}

func finite(field string) (float64, error) {
	v, err := strconv.ParseFloat(field, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a finite number", shorten(field))
	}
	return v, nil
}

// readRows hands store exactly rows rows of the given columns. It passes over a header and blank lines.
func readRows(answer io.Reader, rows int, columns []string, store func(row int, fields []string) error) error {
	lines := bufio.NewScanner(transform.NewReader(answer, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, maxLine)
	row, line, started := 0, 0, false
	take := func(text string) error {
		fields, err := split(text)
		first := !started
		started = true
		switch {
		case err != nil:
			return err
		case len(fields) != len(columns):
			return fmt.Errorf("%q has %d columns, not %d (%s)",
				shorten(text), len(fields), len(columns), shorten(strings.Join(columns, ",")))
		case first && isHeader(fields, columns):
			return checkOrder(fields, columns)
		case row == rows:
			return fmt.Errorf("there are more rows than the %d samples", rows)
		}
		row++
		return store(row-1, fields)
	}
	for lines.Scan() {
		line++
		if text := strings.TrimSpace(lines.Text()); text != "" {
			if err := take(text); err != nil {
				return fmt.Errorf("line %d of its output: %w", line, err)
			}
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("line %d of its output is longer than %d bytes", line+1, maxLine)
	case err != nil:
		return err
	case row < rows:
		return fmt.Errorf("its output has %d rows, not one for each of the %d samples", row, rows)
	}
	return nil
}

func split(line string) ([]string, error) {
	fields := strings.Split(line, ",")
	if strings.Contains(line, `"`) {
		reader := csv.NewReader(strings.NewReader(line))
		reader.TrimLeadingSpace = true
		var err error
		if fields, err = reader.Read(); err != nil {
			return nil, fmt.Errorf("%q has a stray quotation mark", shorten(line))
		}
	}
	for c, field := range fields {
		fields[c] = strings.TrimSpace(field)
	}
	return fields, nil
}

// isHeader reports whether any field is a name. The channels' own names count even if they are numbers.
func isHeader(fields, columns []string) bool {
	return slices.Equal(fields, columns) || slices.ContainsFunc(fields, func(field string) bool {
		_, err := strconv.ParseFloat(field, 64)
		return errors.Is(err, strconv.ErrSyntax) && field != "" && field != "NA"
	})
}

// checkOrder refuses a header that has moved a channel, which would be scored against another's truth.
func checkOrder(header, columns []string) error {
	for c, name := range header {
		if name != columns[c] && slices.Contains(columns, name) {
			return fmt.Errorf("column %d is %q, not %q: keep the channels in their order", c+1, name, columns[c])
		}
	}
	return nil
}
