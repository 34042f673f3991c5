package table

import (
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
)

// Only is a cursor over those rows of another that it accepts.
type Only struct {
	Cursor
	Accept func() bool // judges the other's row
}

// Next implements Cursor.
func (o Only) Next() error {
	for {
		if err := o.Cursor.Next(); err != nil || o.Accept() {
			return err
		}
	}
}

// Where returns the table with only those rows of a column's group in which it has the given value.
func (t *Table) Where(id int, value string) *Table {
	chooser := t.Columns[id]
	number, isNumber := cell.Notation{}.Parse(value)
	byNumber := isNumber && chooser.Kind == cell.Number
	var rows []int
	for i, v := range chooser.Head {
		if byNumber && v == number || chooser.Words != nil && strings.EqualFold(chooser.Words[i], value) {
			rows = append(rows, i)
		}
	}
	part := *t
	part.Columns, part.Groups = slices.Clone(t.Columns), slices.Clone(t.Groups)
	part.Groups[chooser.Group].Rows = 0
	for c, column := range t.Columns {
		if column.Group != chooser.Group || len(rows) < 2 { // the rows may come later, and be like the first
			continue
		}
		column.Head, column.Words = pick(column.Head, rows), pick(column.Words, rows)
		if column.Kind == cell.Number && !column.HasValues() {
			column.Kind = cell.Missing
		}
		part.Columns[c] = column
	}
	part.Read = func(columns []int) (Cursor, error) {
		if t.Columns[columns[0]].Group != chooser.Group {
			return t.Read(columns)
		}
		cursor, err := t.Read(append(slices.Clip(columns), id))
		return Only{cursor, func() bool {
			if byNumber {
				v, ok := cursor.Number(id)
				return ok && v == number
			}
			return strings.EqualFold(cursor.Text(id), value)
		}}, err
	}
	return &part
}

func pick[T any](all []T, rows []int) (picked []T) {
	for i := 0; i < len(rows) && rows[i] < len(all); i++ {
		picked = append(picked, all[rows[i]])
	}
	return picked
}
