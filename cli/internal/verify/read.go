package verify

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"flowtopo/internal/once"
	"flowtopo/runner/table"
)

// read takes a table as flowtopo wrote it, or as an editor or a spreadsheet saved it again.
func read(path string) (table.Table, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return table.Table{}, err
	}
	t, err := parse(content)
	if err != nil {
		return table.Table{}, fmt.Errorf("cannot read %s: %w", plain(path), err)
	}
	return t, nil
}

// separatorHint is the first line with which a file can tell Excel its separator.
var separatorHint = once.Pattern(`^sep=.\n`)

func parse(content []byte) (table.Table, error) {
	text, err := decode(content)
	if err != nil {
		return table.Table{}, err
	}
	text = separatorHint().ReplaceAllString(text, "\n")
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = separatorOf(text), -1
	reader.TrimLeadingSpace = reader.Comma != '\t'
	var t table.Table
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return table.Table{}, err
		}
		line, _ := reader.FieldPos(0)
		if err := add(&t, record, reader.Comma != ','); err != nil {
			return table.Table{}, fmt.Errorf("line %d: %w", line, err)
		}
	}
	if t.Columns == nil {
		return table.Table{}, errors.New("the file is empty")
	}
	return t, nil
}

// add takes a record as the header or as the next row. Spreadsheets pad both ways with empty cells.
func add(t *table.Table, record []string, decimalComma bool) error {
	filled := 0
	for j := range record {
		if record[j] = strings.TrimSpace(record[j]); record[j] != "" {
			filled = j + 1
		}
	}
	switch {
	case filled == 0:
	case t.Columns == nil:
		t.Columns = record[:filled]
		for j, name := range t.Columns {
			if slices.Contains(t.Columns[:j], name) {
				return fmt.Errorf("two columns are named %q", name)
			}
		}
	case filled > len(t.Columns) || len(record) < len(t.Columns):
		return fmt.Errorf("%d cells where the header, which must come first, has %d", len(record), len(t.Columns))
	default:
		row := make([]table.Cell, len(t.Columns))
		for j := range row {
			row[j] = cellOf(record[j], decimalComma)
		}
		t.Rows = append(t.Rows, row)
	}
	return nil
}

// decode returns UTF-8 with Unix line ends.
func decode(content []byte) (string, error) {
	content, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	if err != nil {
		return "", err
	}
	for i, line := range bytes.Split(content, []byte("\n")) {
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return "", fmt.Errorf("line %d is not UTF-8 text: save the table as CSV UTF-8", i+1)
		}
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(content)), nil
}

// separatorOf goes by the header, whose names hold no separator.
func separatorOf(text string) rune {
	header, _, _ := strings.Cut(strings.TrimLeft(text, " \n"), "\n")
	return slices.MaxFunc([]rune{',', ';', '\t', '|'}, func(a, b rune) int {
		return strings.Count(header, string(a)) - strings.Count(header, string(b))
	})
}

func cellOf(text string, decimalComma bool) table.Cell {
	digits := strings.ReplaceAll(text, "−", "-")
	if decimalComma {
		digits = strings.Replace(digits, ",", ".", 1)
	}
	// NaN stays a text, or it would pass for an empty cell.
	if v, err := strconv.ParseFloat(digits, 64); err == nil && !math.IsNaN(v) {
		return table.Number(v)
	}
	if lower := strings.ToLower(text); lower == "true" || lower == "false" {
		return table.Text(lower)
	}
	return table.Text(text)
}
