// Package table holds tidy tables, and converts them to and from slices of structs.
package table

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
)

// Table is a named list of observations.
type Table struct {
	Name    string // the file's name without an extension
	Caption string
	Summary bool // short enough to show in a report and to keep as a reference
	Columns []string
	Keys    int // the number of leading columns that together identify a row
	Rows    [][]Cell
	// Stream, if set, stands for Rows in a table that is too large to hold. It can be read many times.
	Stream iter.Seq[[]Cell]
}

// All yields the rows, be they held or streamed.
func (t Table) All() iter.Seq[[]Cell] {
	if t.Stream != nil {
		return t.Stream
	}
	return slices.Values(t.Rows)
}

// Load returns the table with its rows in Rows.
func (t Table) Load() Table {
	if t.Stream != nil {
		t.Rows, t.Stream = slices.Collect(t.Stream), nil
	}
	return t
}

// Cell is a number, a text, or (the zero value) empty.
type Cell struct {
	text     string
	number   float64
	isNumber bool
}

// Number returns a cell that holds v. NaN stands for an undefined value and gives an empty cell.
func Number(v float64) Cell {
	if math.IsNaN(v) {
		return Cell{}
	}
	return Cell{number: v, isNumber: true}
}

// Text returns a cell that holds text.
func Text(text string) Cell { return Cell{text: text} }

// IsNumber reports whether c holds a number.
func (c Cell) IsNumber() bool { return c.isNumber }

// Float returns the number in c, or NaN if there is none.
func (c Cell) Float() float64 {
	if !c.isNumber {
		return math.NaN()
	}
	return c.number
}

// String returns the text in c, or its number in the shortest form that reads back exactly.
func (c Cell) String() string {
	switch {
	case !c.isNumber:
		return c.text
	case math.IsInf(c.number, 1):
		return "inf"
	case math.IsInf(c.number, -1):
		return "-inf"
	case c.number == math.Trunc(c.number) && math.Abs(c.number) < 1e15:
		return strconv.FormatInt(int64(c.number), 10)
	}
	return strconv.FormatFloat(c.number, 'g', -1, 64)
}

// Find returns the table with the given name.
func Find(tables []Table, name string) (Table, bool) {
	i := slices.IndexFunc(tables, func(t Table) bool { return t.Name == name })
	if i < 0 {
		return Table{}, false
	}
	return tables[i], true
}

// Column returns the position of the named column.
func (t Table) Column(name string) (int, error) {
	i := slices.Index(t.Columns, name)
	if i < 0 {
		return 0, fmt.Errorf("table %s has no column %q", t.Name, name)
	}
	return i, nil
}
