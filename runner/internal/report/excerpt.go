package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"flowtopo/runner/table"
)

// A report shows this much, and leaves the rest to the files beside it.
const (
	maxLines       = 12
	maxLineBytes   = 600
	maxConfigBytes = 16 << 10
	proseBytes     = 40
	maxTableRows   = 240
	maxReportCells = 60_000 // shared by all tables
)

func firstLines(lines []string) []string {
	var shown []string
	for _, line := range lines[:min(len(lines), maxLines)] {
		shown = append(shown, clip(line, maxLineBytes))
	}
	if len(lines) > maxLines {
		shown = append(shown, fmt.Sprintf("… and %d more.", len(lines)-maxLines))
	}
	return shown
}

func clip(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit], "") + "…"
}

// YAML returns the resolved config, or the start of a very long one.
func (c Config) YAML() string { return strings.TrimRight(clip(c.Resolved, maxConfigBytes), "\n") }

// excerpt is the part of a table that a report shows, rounded for reading.
type excerpt struct {
	Columns []column
	Rows    [][]string
	Cut     bool // the table has more rows
}

type column struct {
	Name    string
	Numeric bool
	Prose   bool // its cells are long enough to wrap
}

// excerpter returns the function that cuts each of the report's tables to its share of the cells.
func (r Report) excerpter() func(Table) excerpt {
	tables := len(r.summaries())
	return func(t Table) excerpt {
		rows := min(len(t.Rows), maxTableRows, maxReportCells/max(1, tables*len(t.Columns)))
		e := excerpt{Cut: rows < len(t.Rows)+t.unheld}
		for j, name := range t.Columns {
			numeric := slices.ContainsFunc(t.Rows, func(row []table.Cell) bool { return row[j].IsNumber() })
			prose := slices.ContainsFunc(t.Rows[:rows], func(row []table.Cell) bool { return len(row[j].String()) > proseBytes })
			e.Columns = append(e.Columns, column{name, numeric, prose})
		}
		for _, row := range t.Rows[:rows] {
			texts := make([]string, len(row))
			for j, cell := range row {
				texts[j] = readable(cell, j < t.Keys)
			}
			e.Rows = append(e.Rows, texts)
		}
		return e
	}
}

// readable rounds a measurement to four digits. Keys get more, because they must stay distinct.
func readable(cell table.Cell, isKey bool) string {
	v := cell.Float()
	switch {
	case !cell.IsNumber() || v == math.Trunc(v):
		return clip(cell.String(), maxLineBytes)
	case isKey:
		return strconv.FormatFloat(v, 'g', 7, 64)
	case math.Abs(v) >= 1000 && math.Abs(v) < 1e9:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return fmt.Sprintf("%#.4g", v)
}
