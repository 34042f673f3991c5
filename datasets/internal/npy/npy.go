// Package npy reads and writes NumPy arrays.
package npy

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/packed"
	"flowtopo/datasets/internal/table"
)

const magic = "\x93NUMPY"

// Format is NumPy's file of one array.
type Format struct{}

// Matches implements table.Format.
func (Format) Matches(f *table.File) bool { return f.Begins(magic) }

// Open reads an array of one or two dimensions, or a list of records with named numbers.
func (Format) Open(f *table.File) (*table.Table, error) {
	var r io.Reader = f.Reader
	header, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	a, err := parseArray(header)
	if err != nil {
		return nil, err
	}
	t := &table.Table{Format: "NumPy array"}
	var turned bool
	if turned, t.Warnings = f.IsTurned("the array", a.rows, a.wide); turned && a.wide > 1 {
		a.rows, a.wide, a.byColumn = a.wide, a.rows, !a.byColumn
	}
	if err := limit.CheckColumns(a.wide * len(a.fields)); err != nil {
		return nil, err
	}
	for c := 1; c < a.wide; c++ {
		next := a.fields[0]
		next.Offset = c * a.size
		a.fields, a.columns = append(a.fields, next), append(a.columns, a.columns[0])
	}
	if a.byColumn && a.wide > 1 {
		if r, err = a.transpose(r); err != nil {
			return nil, err
		}
	}
	t.Groups, t.Columns = []table.Group{{Rows: a.rows}}, a.columns
	rowBytes := a.wide * a.size
	headRows := min(a.rows, table.HeadRows, 1+table.HeadCells/max(len(a.fields), rowBytes/8))
	head, err := io.ReadAll(io.LimitReader(r, int64(rowBytes*headRows)))
	if err != nil {
		return nil, err
	}
	for c, field := range a.fields {
		for start := 0; start+rowBytes <= len(head); start += rowBytes {
			t.Columns[c].Head = append(t.Columns[c].Head, field.Value(head[start:]))
			if t.Columns[c].Kind == cell.Text {
				t.Columns[c].Words = append(t.Columns[c].Words, field.Text(head[start:]))
			}
		}
	}
	t.Read = table.Stream(&packed.Records{
		From:   bufio.NewReader(io.MultiReader(bytes.NewReader(head), r)),
		Fields: a.fields, Record: make([]byte, rowBytes), Total: a.rows,
	})
	return t, nil
}

// transpose reads an array that is stored column by column, and gives it row by row, and then the rest of r.
func (a *array) transpose(r io.Reader) (io.Reader, error) {
	size := int64(a.rows) * int64(a.wide) * int64(a.size)
	if size > limit.InMemoryBytes {
		return nil, limit.SizeError("an array that is stored channel by channel", limit.InMemoryBytes)
	}
	stored, err := io.ReadAll(io.LimitReader(r, size))
	if err != nil {
		return nil, err
	} else if int64(len(stored)) < size {
		return nil, fmt.Errorf("the file is cut short: it holds %d of the %d bytes that its header promises", len(stored), size)
	}
	rows := make([]byte, 0, size)
	for i := range a.rows {
		for c := range a.wide {
			rows = append(rows, stored[(c*a.rows+i)*a.size:][:a.size]...)
		}
	}
	return io.MultiReader(bytes.NewReader(rows), r), nil
}
