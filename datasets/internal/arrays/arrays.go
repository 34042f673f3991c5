// Package arrays makes a table of the named arrays that MAT, NPZ and JSON files hold. Arrays of one length and rate
// share their rows. Single numbers may give the rate, and lists of texts the names and units of a matrix's columns.
package arrays

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/packed"
	"flowtopo/datasets/internal/table"
)

// Array is a vector or a matrix. A path such as trial.ecg names one inside a structure.
type Array struct {
	Name       string
	Rows, Wide int
	Unit       string
	Number     func(row, column int) float64 // nil if the cells are text
	Text       func(row, column int) string
	Upright    bool // its rows are known to be samples
}

// Packed describes stored numbers, one after another so many bytes apart, row by row or else column by column.
func Packed(name string, rows, wide int, data []byte, field packed.Field, stride int, byColumn bool) Array {
	down, across := wide*stride, stride
	if byColumn {
		down, across = stride, rows*stride
	}
	return Array{
		Name: name, Rows: rows, Wide: wide,
		Number: func(row, column int) float64 { return field.Value(data[row*down+column*across:]) },
		Text:   func(row, column int) string { return field.Text(data[row*down+column*across:]) },
	}
}

// Texts describes a list of texts.
func Texts(name string, texts []string) Array {
	return Array{Name: name, Rows: len(texts), Wide: 1, Text: func(row, _ int) string { return texts[row] }}
}

func (a Array) transposed() Array {
	t := a
	t.Rows, t.Wide, t.Text = a.Wide, a.Rows, func(row, column int) string { return a.Text(column, row) }
	if a.Number != nil {
		t.Number = func(row, column int) float64 { return a.Number(column, row) }
	}
	return t
}

// isWords reports whether the array is a list of texts that are no numbers or dates.
func (a Array) isWords() bool {
	return a.Number == nil && a.Wide == 1 && cell.KindOf(a.Text(0, 0)) == cell.Text
}

// Bundle gathers the arrays of a file.
type Bundle struct {
	Warnings []string

	arrays  []Array
	singles []Array // of one cell
	skipped []string
}

// Add takes note of an array.
func (b *Bundle) Add(a Array) {
	switch {
	case a.Rows == 0 || a.Wide == 0:
	case a.Rows == 1 && a.Wide == 1:
		b.singles = append(b.singles, a)
	case a.Rows == 1:
		a = a.transposed()
		fallthrough
	default:
		b.arrays = append(b.arrays, a)
	}
}

// Skip takes note of what cannot be read, such as "complex numbers".
func (b *Bundle) Skip(name, what string) {
	b.skipped = append(b.skipped, fmt.Sprintf("%s (%s)", cell.Quote(name), what))
}

// source is where a column's cells are.
type source struct {
	*Array
	column int
}

// Table returns the arrays as columns.
func (b *Bundle) Table(format string, request table.Request) (*table.Table, error) {
	if err := limit.CheckColumns(len(b.arrays)); err != nil {
		return nil, err
	}
	t := &table.Table{Format: format, Warnings: b.Warnings}
	lists := b.lists()
	signals := b.signals(t, request)
	skipped := "left out: " + cell.List(b.skipped)
	if len(signals) == 0 && b.skipped != nil {
		return nil, errors.New("there is no array of numbers that can be read; " + skipped)
	} else if len(signals) == 0 {
		return nil, errors.New("there is no array of numbers in this " + format)
	} else if b.skipped != nil {
		t.Warnings = append(t.Warnings, skipped)
	}
	var sources []source
	rates, prefix := b.rates(signals, t, request), commonPath(signals)
	for i := range signals {
		a := &signals[i]
		if err := limit.CheckColumns(len(sources) + a.Wide); err != nil {
			return nil, err
		}
		group := t.GroupOf(table.Group{Rate: rates[i], Rows: a.Rows})
		names, units := lists.describe(*a, len(signals) == 1)
		for c := range a.Wide {
			column := describeColumn(*a, c, prefix, names, units)
			column.Group = group
			t.Columns, sources = append(t.Columns, column), append(sources, source{a, c})
		}
	}
	t.Read = func(columns []int) (table.Cursor, error) {
		return &cursor{sources: sources, rows: sources[columns[0]].Rows, row: -1}, nil
	}
	return t, t.ReadHeads()
}

// signals returns the arrays with their samples in rows. A list of words counts only beside numbers of its length.
func (b *Bundle) signals(t *table.Table, request table.Request) (signals []Array) {
	lengths := map[int]bool{}
	for _, a := range b.arrays {
		if a.Wide > 1 && (!a.Upright || request.ChannelsIn != "") {
			turned, warnings := request.IsTurned(strings.TrimSuffix("the array "+cell.Quote(a.Name), ` ""`), a.Rows, a.Wide)
			if turned && len(t.Warnings) < cell.MostListed {
				t.Warnings = append(t.Warnings, warnings...)
			}
			if turned {
				a = a.transposed()
			}
		}
		signals, lengths[a.Rows] = append(signals, a), lengths[a.Rows] || !a.isWords()
	}
	return slices.DeleteFunc(signals, func(a Array) bool { return !lengths[a.Rows] })
}

// commonPath returns the structures that all arrays lie in, which tell none from another.
func commonPath(arrays []Array) string {
	prefix := arrays[0].Name
	for _, a := range arrays {
		for !strings.HasPrefix(a.Name, prefix) {
			prefix = prefix[:len(prefix)-1]
		}
	}
	return prefix[:strings.LastIndexByte(prefix, '.')+1]
}

func describeColumn(a Array, c int, prefix string, names, units func(int) string) table.Column {
	path := a.Name
	if a.Wide > 1 && path != "" {
		path = fmt.Sprintf("%s[%d]", path, c)
	}
	column := table.NumberColumn(cmp.Or(names(c), strings.TrimPrefix(path, prefix)), cmp.Or(a.Unit, units(c)))
	if path != column.Heading {
		column.Aliases = []string{path}
	}
	if a.Number == nil {
		column.Kind = cell.Text
	}
	return column
}

type cursor struct {
	sources   []source
	row, rows int
}

func (c *cursor) Next() error {
	if c.row+1 == c.rows {
		return io.EOF
	}
	c.row++
	return nil
}

func (c *cursor) Number(column int) (float64, bool) {
	if s := c.sources[column]; s.Number != nil {
		return table.Finite(s.Number(c.row, s.column))
	}
	return cell.Notation{}.Parse(c.Text(column))
}

func (c *cursor) Text(column int) string {
	return c.sources[column].Text(c.row, c.sources[column].column)
}

func (c *cursor) Place() string { return fmt.Sprint("row ", c.row) }

func (c *cursor) Skipped() []string { return nil }
