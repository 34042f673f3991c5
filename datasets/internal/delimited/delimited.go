// Package delimited reads tables of text: CSV and its many relatives.
package delimited

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/layout"
	"flowtopo/datasets/internal/table"
)

// Format is text that no other format claims.
type Format struct{}

// Matches implements table.Format.
func (Format) Matches(*table.File) bool { return true }

// Open finds the table in a text. Lines that are not UTF-8 are read as Windows-1252.
func (Format) Open(f *table.File) (*table.Table, error) {
	lines, encodingName := newLines(f.Reader), f.Encoding
	head, err := readHead(lines)
	if err != nil {
		return nil, err
	}
	d, doubt := splitHead(head, f.Request)
	source := layout.Source{
		Request: f.Request, Head: head, Noun: "line", Aligned: d.separator == ' ', Commas: d.separator == ',',
		Next: func(row *layout.Row) (err error) {
			row.Line, row.Number, err = lines.next()
			d.splitRow(row)
			return err
		},
	}
	if d.keyed {
		source = logSource(head, lines.next, f.Request)
	}
	t, err := layout.Find(source)
	if err != nil {
		return nil, err
	}
	if doubt != "" {
		t.Warnings = append(t.Warnings, doubt)
	}
	if lines.legacy {
		encodingName = "Windows-1252"
		if i := slices.IndexFunc(t.Columns, hasForeignName); i >= 0 {
			t.Warnings = append(t.Warnings, "the text is not UTF-8, and was read as Windows-1252; if the name "+
				cell.Quote(t.Columns[i].Heading)+" looks wrong, give "+f.Flag("encoding"))
		}
	}
	t.Format = describe(encodingName, d, t.Columns)
	if f.Disk != nil && f.ToEnd && !d.keyed {
		t.Groups[0].Rows = max(countLines(f.Disk)-t.Preamble, 0)
	}
	return t, nil
}

func readHead(lines *lines) (head []layout.Row, err error) {
	head = make([]layout.Row, 0, table.HeadRows)
	for size := 0; len(head) < table.HeadRows && size < layout.HeadBytes; {
		line, number, err := lines.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		head, size = append(head, layout.Row{Number: number, Line: line}), size+len(line)
	}
	return head, nil
}

// splitHead finds the dialect and fills in the cells. The doubt is a warning, if the separator is a guess.
func splitHead(head []layout.Row, request table.Request) (d dialect, doubt string) {
	wrapped := len(head) > 1 && unwrap(head[len(head)/2].Line) != head[len(head)/2].Line
	for i := 0; wrapped && i < len(head); i++ {
		head[i].Line = unwrap(head[i].Line)
	}
	if d, doubt = choose(head, request); d.keyed {
		return d, doubt
	}
	d.wrapped = wrapped
	d.alone = !slices.ContainsFunc(head, func(row layout.Row) bool { return len(d.split(nil, row.Line)) > 1 })
	var cells []string
	for i := range head {
		cells = d.split(cells[:0], head[i].Line)
		head[i].Cells = slices.Clone(cells)
	}
	return d, doubt
}

func hasForeignName(column table.Column) bool {
	return utf8.RuneCountInString(column.Heading) < len(column.Heading)
}

func describe(encodingName string, d dialect, columns []table.Column) string {
	format := strings.TrimSpace(encodingName + " text")
	if d.keyed {
		format += ", with a key before each value"
	} else if len(columns) > 1 && d.separator != none {
		format += ", separated by " + d.separator.String()
	}
	if slices.ContainsFunc(columns, func(c table.Column) bool { return c.Notation.Decimal == ',' }) {
		format += ", with decimal commas"
	}
	return format
}
