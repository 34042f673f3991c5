package table

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets/internal/cell"
)

// ReadHeads fills in the first values of every column, for a table whose Read may be called again.
func (t *Table) ReadHeads() error {
	rows := min(HeadRows, max(HeadCells/max(len(t.Columns), 1), 1))
	for _, columns := range t.ByGroup() {
		cursor, err := t.Read(columns)
		for i := 0; i < rows && err == nil; i++ {
			if err = cursor.Next(); err == nil {
				t.addToHead(cursor, columns)
			}
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	for c := range t.Columns {
		t.Columns[c].settleKind()
	}
	return nil
}

func (t *Table) addToHead(cursor Cursor, columns []int) {
	for _, c := range columns {
		column, value := &t.Columns[c], math.NaN()
		if column.Kind != cell.Number {
			column.Words = append(column.Words, cursor.Text(c))
		} else if number, ok := cursor.Number(c); ok {
			value = number
		}
		column.Head = append(column.Head, value)
	}
}

// settleKind finds the dates and numbers that are stored as text, and the columns that begin without a value.
func (c *Column) settleKind() {
	var counts [cell.Date + 1]int
	for _, text := range c.Words {
		counts[cell.KindOf(text)]++
	}
	switch {
	case counts[cell.Number] > counts[cell.Text]+counts[cell.Date]:
		for i, text := range c.Words {
			if value, ok := c.Notation.Parse(text); ok {
				c.Head[i] = value
			}
		}
		c.Kind, c.Words = cell.Number, nil
	case counts[cell.Date] > counts[cell.Text]:
		c.Kind, c.Head, c.Words = cell.Date, cell.DateSeconds(c.Words), nil
	}
	if c.Kind == cell.Number && !c.HasValues() {
		c.Kind = cell.Missing
	}
}

// HasValues reports whether the head holds a number or a date.
func (c Column) HasValues() bool {
	return slices.ContainsFunc(c.Head, func(v float64) bool { return !math.IsNaN(v) })
}

// ByGroup returns the columns of each group.
func (t *Table) ByGroup() [][]int {
	groups := make([][]int, len(t.Groups))
	for c, column := range t.Columns {
		groups[column.Group] = append(groups[column.Group], c)
	}
	return groups
}

// TidyRate drops the digits that come from computing with rounded times.
func TidyRate(rate float64) float64 {
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(rate, 'g', 9, 64), 64) // parses what it printed
	return tidy
}

// IsTurned reports whether an array of so many rows and columns has a channel in each row, and warns if that is a guess.
func (r Request) IsTurned(what string, rows, columns int) (turned bool, warnings []string) {
	if r.ChannelsIn != "" || columns <= rows {
		return r.ChannelsIn == InRows, nil
	}
	return true, []string{fmt.Sprintf("%s has %d rows and %d columns, so each row was taken as a channel; see %s",
		what, rows, columns, r.Flag("channels_in"))}
}

// RunsAlongRows reports whether numbers change far less along the rows than from one row to the next, as they do if
// each row is a stretch of a signal.
func RunsAlongRows(rows [][]float64) bool {
	var along, down []float64
	for i, row := range rows {
		for c := 1; c < len(row); c++ {
			if i > 0 && c < len(rows[i-1]) {
				along, down = append(along, math.Abs(row[c]-row[c-1])), append(down, math.Abs(row[c]-rows[i-1][c]))
			}
		}
	}
	return len(along) > 0 && 2*stat.Mean(along, nil) < stat.Mean(down, nil)
}
