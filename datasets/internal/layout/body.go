package layout

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
)

// finder looks for the table in the head of a file.
type finder struct {
	Source
	rows   []Row // the head without its blank rows
	shapes []shape
	body   shape // the shape that holds the most values
	width  int   // the usual number of cells in a row of that shape
	start  int   // the first data row
}

func newFinder(source Source) *finder {
	f := &finder{Source: source, rows: make([]Row, 0, len(source.Head)), shapes: make([]shape, 0, len(source.Head))}
	f.warnings = slices.Clip(f.warnings)
	weights, widths := map[shape]int{}, map[int]int{}
	for _, row := range source.Head {
		if row.IsBlank() {
			continue
		}
		s := shapeOf(row)
		if row.Number == f.Header && f.Names == nil {
			s = ""
		}
		f.rows, f.shapes = append(f.rows, row), append(f.shapes, s)
		if s == "" && len(trimBlanks(row.Cells)) > 1 && strings.HasPrefix(string(f.body), "t") {
			// These may be the names that end a list of settings, which can be longer than the data.
			weights[f.body] = min(weights[f.body], 2*f.body.values())
		}
		if weights[s] += s.values(); s != "" && weights[s] >= weights[f.body] {
			f.body = s
		}
	}
	for i, row := range f.rows {
		if n := len(row.Cells); f.shapes[i] == f.body {
			if widths[n]++; widths[n] > widths[f.width] {
				f.width = n
			}
		}
	}
	return f
}

func (f *finder) place(i int) string { return fmt.Sprintf("%s %d", f.Noun, f.rows[i].Number) }

func (f *finder) warn(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

// findStart finds the first data row. A damaged row counts as data, so that it is reported rather than lost.
func (f *finder) findStart() {
	f.start = slices.Index(f.shapes, f.body)
	f.skipNumbersAboveNames()
	if f.start+1 < len(f.rows) && f.isNumbering(f.start) {
		f.warn("%s only numbers the columns, so it was taken as their names; see %s", f.place(f.start), f.Flag("header"))
		f.start++
		return
	}
	if f.isRowCount(f.start) {
		f.start++
	}
	if f.start > 0 && f.isRowCount(f.start-1) {
		f.warn("%s was taken as the number of samples, not as a sample; see %s", f.place(f.start-1), f.Flag("header"))
		return
	}
	f.takeLabelledRows()
	top := f.start
	for top > 0 && f.mayBeData(top-1) {
		top--
	}
	if top > 0 && f.names(top-1) != nil && !f.isSetting(f.start-1) {
		f.start = top
	}
	for f.start > top && f.isDamagedData(f.start-1) {
		f.start--
	}
	if above := f.start - 1; above >= 0 && f.shapes[above].values() == len(trimBlanks(f.rows[above].Cells)) &&
		f.names(above) == nil {
		f.warn("%s has numbers, but not as many as the rows below it; it was left out", f.place(above))
	}
}

// takeLabelledRows moves up over rows between the names and the data that only look like comments.
func (f *finder) takeLabelledRows() {
	top := f.start
	for top > 0 && f.body.isLabelled(f.rows[top-1]) {
		top--
	}
	if top > 0 && top < f.start && f.names(top-1) != nil {
		f.start = top
	}
}

// skipNumbersAboveNames moves on if the first few rows that look like data belong to the preamble. If they have
// names of their own, only a break in the table shows that; else the later names are a damaged row.
func (f *finder) skipNumbersAboveNames() {
	const few, reach = 5, 200
	seen, free := 0, f.start == 0 || f.names(f.start-1) == nil
	for i := f.start; i < min(len(f.rows)-1, f.start+reach) && seen <= few; i++ {
		if f.shapes[i] == f.body {
			seen++
			continue
		}
		named := !f.rows[i].IsComment() && f.names(i) != nil
		free = free || f.followsBlank(i) || !named && !f.rows[i].IsComment() && f.shapes[i] == ""
		if below := slices.Index(f.shapes[i:], f.body); named && free && below >= 0 {
			if f.body[0] == 'v' || f.start > 0 && f.isOnlyWords(f.start-1) {
				f.warn("%s has numbers, but stands above the names in %s; it was left out", f.place(f.start), f.place(i))
			}
			f.start = i + below
			return
		}
	}
}

func (f *finder) followsBlank(i int) bool {
	above := f.rows[i-1]
	return f.rows[i].Number > above.Number+1+strings.Count(above.Line, "\n")
}

// mayBeData reports whether row i is neither a comment nor mostly words where the data has values.
func (f *finder) mayBeData(i int) bool {
	row := f.rows[i]
	texts, values := f.body.count(row.Cells)
	if row.IsComment() || row.isRule() || f.isNumbering(i) {
		return false
	}
	if texts > values {
		return f.beginsWithValue(row.Cells) || values > 0 && i > 0 && f.isOnlyWords(i-1)
	}
	return f.shapes[i] != "" || slices.ContainsFunc(row.Cells, func(text string) bool {
		return cell.KindOf(text) == cell.Missing && text != "-"
	})
}

// isRowCount reports whether row i has only whole numbers, which count the rows below it or their columns. Where the
// rows are too many to check that, or the file is an excerpt, a count must be far from all values of its column.
func (f *finder) isRowCount(i int) bool {
	const fewest = 20
	cells, below := f.rows[i].Filled(), f.rows[i+1:]
	if len(below) == 0 || len(cells) > max(len(f.body), 2) || f.shapes[i] == "" {
		return false
	}
	counts, unlike := 0, f.shapes[i] != f.body
	for c, text := range cells {
		count, err := strconv.Atoi(text)
		if text == "" && f.body[0] == 'v' || c > 0 && count == len(f.body) {
			continue
		} else if err != nil || count <= 0 {
			return false
		}
		least, most, fractions := f.extent(i+1, c)
		far := len(below) >= fewest && (float64(count) > 2*most-least || float64(count) < 2*least-most)
		if count == len(below) && f.ended || count > len(below) && (far || cells[0] == "" && !f.ended) {
			counts++
		} else if !far || !fractions {
			return false
		}
		unlike = unlike || far || fractions && len(below) >= fewest || len(cells) > 1 && len(below) >= fewest &&
			text == cells[1-min(c, 1)]
	}
	return counts > 0 && unlike && (len(cells) > 1 || len(f.body) == 1) && !f.isStart(i)
}

// extent returns the range of a column from a row on, and whether it has fractions.
func (f *finder) extent(from, column int) (least, most float64, fractions bool) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, row := range f.rows[from:] {
		if value, ok := (cell.Notation{}).Parse(at(row.Cells, column)); ok {
			least, most, fractions = min(least, value), max(most, value), fractions || value != math.Trunc(value)
		}
	}
	return least, most, fractions
}

// beginsWithValue reports whether the first cell is a value where the data has one, most likely a time.
func (f *finder) beginsWithValue(cells []string) bool {
	return f.body[0] == 'v' && cell.KindOf(cells[0]).IsValue()
}

// isOnlyWords reports whether row i has a word for every column.
func (f *finder) isOnlyWords(i int) bool {
	texts, _ := f.body.count(f.rows[i].Cells)
	return texts == f.body.values() && !f.rows[i].IsComment() && len(trimBlanks(f.rows[i].Cells)) <= f.width
}

// isDamagedData decides for a row with no names above it.
func (f *finder) isDamagedData(i int) bool { return len(f.rows[i].Cells) == f.width && !f.isSetting(i) }

// isSetting reports whether row i is like "Rate: 100" or "Gain,2,2,2": a key, and one value or the same for all.
func (f *finder) isSetting(i int) bool {
	cells := trimBlanks(f.rows[i].Cells)
	if len(cells) < 2 || f.body[0] != 'v' || cell.KindOf(cells[0]) != cell.Text {
		return false
	}
	if f.rows[i].isKeyed() {
		return true
	}
	if i > 0 && f.names(i-1) != nil && (i == 1 || f.names(i-2) == nil) && len(cells) == len(f.body) {
		return statedRate(f.rows[i:i+1], cell.Notation{}) > 0 // under a header, anything else is a damaged row
	}
	return len(slices.Compact(slices.Clone(cells[1:]))) == 1
}

// isNumbering reports whether row i names the columns by numbers, as in "time,1,2,3" or a data frame's ",0,1,2".
func (f *finder) isNumbering(i int) bool {
	cells := trimBlanks(f.rows[i].Cells)
	if len(cells) != len(f.body) || len(cells) < 2 || i+1 == len(f.rows) || i > 0 && f.wordNames(i-1) != nil {
		return false
	}
	labelled := !cell.KindOf(cells[0]).IsValue()
	skip := 0
	if labelled {
		skip = 1
	}
	first, err := strconv.Atoi(cells[skip])
	if err != nil || first < 0 || first > skip {
		return false
	}
	for k, text := range cells[skip:] {
		if text != strconv.Itoa(first+k) {
			return false
		}
	}
	// A row of bare numbers is names only if it is unlike the data.
	return labelled || !f.leadsOn(i) && !slices.ContainsFunc(f.rows[i+1:min(i+4, len(f.rows))], func(below Row) bool {
		return !strings.ContainsAny(at(below.Cells, len(cells)-1), ".,") || cell.IsWhole(at(below.Cells, 0))
	})
}

// leadsOn reports whether a row 0,1 is a point of the smooth curve below it, as on a circle.
func (f *finder) leadsOn(i int) bool {
	if len(f.body) != 2 || i+3 >= len(f.rows) {
		return false
	}
	var points [4]complex128
	for k := range points {
		x, _ := cell.Notation{}.Parse(at(f.rows[i+k].Cells, 0))
		y, _ := cell.Notation{}.Parse(at(f.rows[i+k].Cells, 1))
		points[k] = complex(x, y)
	}
	foreseen := 3*points[1] - 3*points[2] + points[3]
	return cmplx.Abs(foreseen-points[0]) < cmplx.Abs(points[1]-points[2])/2
}

// repeated returns the number that fills row i, or 0.
func (f *finder) repeated(i int) float64 {
	if len(slices.Compact(slices.Clone(f.rows[i].Filled()))) != 1 {
		return 0
	}
	value, _ := cell.Notation{}.Parse(f.rows[i].Cells[0])
	return value
}

// isStart reports whether row i repeats a Unix time for every column, and the next a rate.
func (f *finder) isStart(i int) bool {
	return i+2 < len(f.rows) && f.repeated(i) >= 1e9 && f.repeated(i) <= 4e9 && f.repeated(i+1) > 0 && f.repeated(i+1) <= 1e5
}

// takeStartAndRate handles a file without names that begins so.
func (f *finder) takeStartAndRate() float64 {
	if !f.isStart(f.start) {
		return 0
	}
	f.warn("%s was taken as the starting time and %s as the rate, not as samples", f.place(f.start), f.place(f.start+1))
	f.start += 2
	return f.repeated(f.start - 1)
}
