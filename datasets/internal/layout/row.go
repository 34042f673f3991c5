package layout

import (
	"strings"

	"flowtopo/datasets/internal/cell"
)

// Row is a line of a text file or a row of a spreadsheet.
type Row struct {
	Number int      // from 1
	Line   string   // before it was split
	Cells  []string // without quotes and surrounding space
}

// IsComment reports whether the row begins with a comment mark. A spreadsheet's #N/A is none.
func (r Row) IsComment() bool {
	if len(r.Cells) == 0 || r.Cells[0] == "" {
		return false
	}
	switch first := r.Cells[0]; first[0] {
	case '#':
		return cell.KindOf(first) != cell.Missing
	case '%':
		return true
	case '/', '`':
		return strings.HasPrefix(first, "//") || strings.HasPrefix(first, "```")
	}
	return false
}

// IsBlank reports whether the row has nothing but separators.
func (r Row) IsBlank() bool { return len(trimBlanks(r.Cells)) == 0 }

// Filled returns the cells up to the last that is not empty.
func (r Row) Filled() []string { return trimBlanks(r.Cells) }

// isRule reports whether the row is only drawn, like ------.
func (r Row) isRule() bool { return len(r.Line) > 2 && strings.Trim(r.Line, "-=*_+|:,; \t") == "" }

func trimBlanks(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func at(cells []string, column int) string {
	if column < len(cells) {
		return cells[column]
	}
	return ""
}

// shape has a letter for each cell up to the last value: 'v' for a number or a date, 't' for text, else '.'.
type shape string

func shapeOf(r Row) shape {
	if r.IsComment() {
		return ""
	}
	return shapeOfCells(r.Cells)
}

func shapeOfCells(cells []string) shape {
	letters := make([]byte, len(cells))
	for i, text := range cells {
		letters[i] = "..tvv"[cell.KindOf(text)]
	}
	return shape(strings.TrimRight(string(letters), ".t"))
}

// isLabelled reports whether a row that begins like a comment has the shape s, whose first cell is a label.
func (s shape) isLabelled(r Row) bool {
	return s[0] == 't' && r.IsComment() && shapeOfCells(r.Cells) == s
}

func (s shape) values() int { return strings.Count(string(s), "v") }

// count returns how many of the cells that stand where s has values are text, and how many are values.
func (s shape) count(cells []string) (texts, values int) {
	for i := range min(len(s), len(cells)) {
		if s[i] != 'v' {
			continue
		}
		if kind := cell.KindOf(cells[i]); kind == cell.Text {
			texts++
		} else if kind.IsValue() {
			values++
		}
	}
	return texts, values
}
