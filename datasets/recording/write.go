package recording

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/signal"
)

// WriteCSV writes the recording's time column as the file had it, if it had one, and then the channels of x, which
// must have a sample for each of the recording's. Channels that came from the file get their headings back.
// The zero Recording writes x alone.
func (r *Recording) WriteCSV(w io.Writer, x signal.Signal) error { return r.Write(w, x, CSV) }

func (r *Recording) writeDelimited(w io.Writer, x signal.Signal, separator byte) error {
	out := bufio.NewWriterSize(w, bufferBytes)
	var line []byte
	for _, heading := range r.headings(x) {
		line = append(appendCell(line, []byte(defuse(heading))), separator)
	}
	for i := 0; len(line) > 0; i++ {
		line[len(line)-1] = '\n'
		if _, err := out.Write(line); err != nil {
			return err
		}
		if line = line[:0]; i == x.Len() {
			break
		}
		if r.times.heading != "" {
			line = append(appendCell(line, r.times.at(i)), separator)
		}
		for _, v := range x.At(i) {
			line = append(appendNumber(line, v), separator)
		}
	}
	return out.Flush()
}

func (r *Recording) headings(x signal.Signal) (headings []string) {
	if r.times.heading != "" {
		headings = append(headings, withUnit(r.times.heading, r.times.column.Unit))
	}
	for _, name := range x.Channels {
		if c := slices.Index(r.Signal.Channels, name); c >= 0 && c < len(r.Chosen) {
			name = r.Columns[r.Chosen[c]].Heading
		}
		headings = append(headings, name)
	}
	return headings
}

// withUnit keeps a unit that stood in a row of its own, without which the times would read differently.
func withUnit(heading, unit string) string {
	if _, own := cell.SplitUnit(heading); own != "" || cell.Seconds(unit) == 0 {
		return heading
	}
	return heading + " (" + unit + ")"
}

// appendNumber writes the shortest digits that read back exactly, with an exponent only where one is clearer.
func appendNumber(line []byte, v float64) []byte {
	if size := math.Abs(v); size >= 1e-4 && size < 1e15 {
		return strconv.AppendFloat(line, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(line, v, 'g', -1, 64)
}

// appendCell also quotes semicolons and tabs, at which a spreadsheet in another locale would begin a new cell.
func appendCell(line, text []byte) []byte {
	if !bytes.ContainsAny(text, ",;\t\"\r\n") {
		return append(line, text...)
	}
	return append(append(append(line, '"'), bytes.ReplaceAll(text, []byte(`"`), []byte(`""`))...), '"')
}

// defuse puts an apostrophe before text that a spreadsheet would run as a formula.
func defuse(text string) string {
	if text != "" && strings.ContainsAny(text[:1], "=+-@") {
		return "'" + text
	}
	return text
}
