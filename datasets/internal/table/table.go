// Package table is what every file format is turned into, before any column is chosen.
package table

import (
	"fmt"
	"math"

	"flowtopo/datasets/internal/cell"
)

// The head is the top of a file, which decides how it is read.
const (
	HeadRows  = 2000
	HeadCells = 1 << 20 // a wide table has fewer rows in its head
)

// Format is a kind of file. Each has a package of its own.
type Format interface {
	// Matches tells by the first bytes, which it leaves unread.
	Matches(*File) bool
	Open(*File) (*Table, error)
}

// Table is an opened file.
type Table struct {
	Format   string // for people, such as "text, separated by tabs"
	Columns  []Column
	Groups   []Group // at least one
	Preamble int     // the lines before the names, or before the data if there are no names
	Signals  []int   // the columns that the file itself marks as its signals
	Subject  string  // the preamble's text
	Warnings []string
	// Read returns a cursor over some columns of one group. It may be called once.
	Read func(columns []int) (Cursor, error)
}

// Group is the columns that share their rows. A file has several if its channels differ in rate or length.
type Group struct {
	Rate float64 // samples per second as the file states them; 0 if it does not
	Rows int     // at least the number of data rows, and close to it; 0 if unknown
}

// Column is what the top of a file shows of a column.
type Column struct {
	Heading  string   // empty if it has none
	Aliases  []string // other names that the file has for it
	Unit     string   // where the file gives it apart from the heading
	Group    int
	Kind     cell.Kind
	Notation cell.Notation
	Head     []float64 // the first values, dates as seconds; NaN where there is none
	Words    []string  // the first cells, of a column of text
}

// NumberColumn describes a column of stored numbers.
func NumberColumn(heading, unit string) Column {
	return Column{Heading: cell.Tidy(heading), Unit: cell.Tidy(unit), Kind: cell.Number, Notation: cell.Notation{Decimal: '.'}}
}

// Audio describes channels that have no names, and are all signals.
func Audio(format string, channels int, group Group, c Cursor) *Table {
	t := &Table{Format: format, Groups: []Group{group}, Read: Stream(c)}
	for c := range channels {
		t.Columns, t.Signals = append(t.Columns, NumberColumn(fmt.Sprint("channel", c), "")), append(t.Signals, c)
	}
	return t
}

// GroupOf returns the index of g, which it adds if it is new.
func (t *Table) GroupOf(g Group) int {
	for i, known := range t.Groups {
		if known == g {
			return i
		}
	}
	t.Groups = append(t.Groups, g)
	return len(t.Groups) - 1
}

// Cursor goes through the data rows.
type Cursor interface {
	// Next moves to the next row. After the last it returns io.EOF.
	Next() error
	// Number returns a cell of the row if it is a finite number.
	Number(column int) (float64, bool)
	// Text returns a cell of the row as the file has it.
	Text(column int) string
	// Place names the row for a message, such as "line 12".
	Place() string
	// Skipped describes whatever was passed over so far.
	Skipped() []string
}

// Stream is the Read of a table whose cursor gives every column anyway.
func Stream(c Cursor) func([]int) (Cursor, error) {
	return func([]int) (Cursor, error) { return c, nil }
}

// Finite returns a value as Cursor.Number does.
func Finite(value float64) (float64, bool) { return value, !math.IsNaN(value) && !math.IsInf(value, 0) }

// Tally counts rows of one sort, and remembers the first.
type Tally struct{ Count, First int }

// Add counts so many rows, from row on.
func (t *Tally) Add(row, count int) {
	if t.Count == 0 {
		t.First = row
	}
	t.Count += count
}
