package table

import (
	"encoding/csv"
	"io"
	"strings"
)

// WriteCSV writes t with a header row.
func (t Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	record := make([]string, len(t.Columns))
	for i, name := range t.Columns {
		record[i] = defuse(name)
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for row := range t.All() {
		for i, cell := range row {
			if record[i] = cell.String(); !cell.isNumber {
				record[i] = defuse(cell.text)
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// defuse puts an apostrophe before text that a spreadsheet would run as a formula.
func defuse(text string) string {
	if start := strings.TrimLeft(text, " "); start != "" && strings.ContainsAny(start[:1], "=+-@\t\r") {
		return "'" + text
	}
	return text
}
