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

// headBytes bounds the head of a file with long lines.
const headBytes = 2 << 20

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
	d, doubt := splitHead(head)
	t, err := layout.Find(layout.Source{
		Head: head, Noun: "line", Aligned: d.separator == ' ', Commas: d.separator == ',',
		Next: func(row *layout.Row) (err error) {
			row.Line, row.Number, err = lines.next()
			d.splitRow(row)
			return err
		},
	})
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
	t.Format = describe(encodingName, d.separator, t.Columns)
	if f.Disk != nil && f.ToEnd {
		t.Groups[0].Rows = max(countLines(f.Disk)-t.Preamble, 0)
	}
	return t, nil
}

func readHead(lines *lines) (head []layout.Row, err error) {
	for size := 0; len(head) < table.HeadRows && size < headBytes; {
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

// dialect is how the lines of a file are split.
type dialect struct {
	separator separator
	wrapped   bool // each line stands in quotes
	alone     bool // there is one column
}

// splitHead finds the dialect and fills in the cells. The doubt is a warning, if the separator is a guess.
func splitHead(head []layout.Row) (d dialect, doubt string) {
	d.wrapped = len(head) > 1 && unwrap(head[len(head)/2].Line) != head[len(head)/2].Line
	for i := 0; d.wrapped && i < len(head); i++ {
		head[i].Line = unwrap(head[i].Line)
	}
	d.separator, doubt = separatorOf(head)
	d.alone = !slices.ContainsFunc(head, func(row layout.Row) bool { return len(d.separator.split(nil, row.Line)) > 1 })
	var cells []string
	for i := range head {
		cells = d.split(cells[:0], head[i].Line)
		head[i].Cells = slices.Clone(cells)
	}
	return d, doubt
}

// splitRow fills in the cells of a row below the head.
func (d dialect) splitRow(row *layout.Row) {
	if d.wrapped {
		row.Line = unwrap(row.Line)
	}
	row.Cells = d.split(row.Cells[:0], row.Line)
}

func (d dialect) split(cells []string, line string) []string {
	if d.alone && line == cell.Empty {
		return append(cells, cell.Empty)
	}
	return d.separator.split(cells, line)
}

func hasForeignName(column table.Column) bool {
	return utf8.RuneCountInString(column.Heading) < len(column.Heading)
}

func describe(encodingName string, s separator, columns []table.Column) string {
	format := strings.TrimSpace(encodingName + " text")
	if len(columns) > 1 {
		format += ", separated by " + s.String()
	}
	if slices.ContainsFunc(columns, func(c table.Column) bool { return c.Notation.Decimal == ',' }) {
		format += ", with decimal commas"
	}
	return format
}
