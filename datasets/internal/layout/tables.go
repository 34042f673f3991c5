package layout

import (
	"cmp"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
)

// mostBetween is how many rows may stand between two tables.
const mostBetween = 200

// border follows the data rows of a table, and tells where another begins.
type border struct {
	body                  shape
	header                []Row
	width                 int    // the cells of the last row
	origin, before, first string // the first value of the first row, and of the last two
}

func (b *border) firstValue(row Row) string {
	return at(row.Cells, strings.IndexByte(string(b.body), 'v'))
}

func (b *border) see(row Row) {
	if b.width, b.before, b.first = len(row.Cells), b.first, b.firstValue(row); b.origin == "" {
		b.origin = b.first
	}
}

// interrupts reports whether a row is none of the table's.
func (b *border) interrupts(row Row) bool {
	first := b.firstValue(row)
	if row.IsComment() || cell.LooksNumeric(first) {
		return row.IsComment()
	}
	texts, values := b.body.count(row.Cells)
	return row.IsBlank() || cell.KindOf(first) == cell.Text || texts > values
}

// opens reports whether another table begins at row 0, which interrupts this one. It does if rows of another width
// follow, or names do that stand apart from the data: after a blank row or a title, or where the time starts again.
func (b *border) opens(row func(i int) (Row, bool)) bool {
	var between []Row
	for i := range mostBetween {
		r, ok := row(i)
		switch {
		case !ok:
			return false
		case i > 0 && len(r.Cells) != b.width && beginsRun(func(k int) (Row, bool) { return row(i + k) }, 3):
			return slices.ContainsFunc(between, Row.IsBlank) || b.isHeader(between, r)
		case !b.interrupts(r) && 2*len(r.Filled()) > len(b.body):
			return b.isHeader(between, r)
		}
		between = append(between, r)
	}
	return false
}

// beginsRun reports whether so many rows have one shape, and are neither settings nor summaries.
func beginsRun(row func(i int) (Row, bool), length int) bool {
	var first shape
	for i := range length {
		r, ok := row(i)
		s := shapeOf(r)
		if first = cmp.Or(first, s); !ok || s == "" || s != first || isSummary(r) || s[0] != 'v' && s.values() < 2 {
			return false
		}
	}
	return true
}

// isHeader judges the rows between the last data and the next.
func (b *border) isHeader(between []Row, next Row) bool {
	values := max(shapeOf(next).values(), 1)
	isRepeat := func(r Row) bool { return slices.ContainsFunc(b.header, func(h Row) bool { return h.Line == r.Line }) }
	i := slices.IndexFunc(between, func(r Row) bool {
		words := slices.DeleteFunc(slices.Clone(r.Cells), func(text string) bool { return cell.KindOf(text) != cell.Text })
		slices.Sort(words)
		return !r.isRule() && len(words) >= values && len(slices.Compact(words)) >= min(values, 2)
	})
	if i < 0 {
		return false
	}
	rose := isBefore(b.before, b.first)
	goesOn := rose && isBefore(b.first, b.firstValue(next))
	blank := slices.ContainsFunc(between, Row.IsBlank)
	titled := values > 1 && slices.ContainsFunc(between, func(r Row) bool { return r.Line != between[i].Line && !isRepeat(r) })
	switch names := between[i]; {
	case isRepeat(names):
		return (blank || titled) && !goesOn
	case names.IsComment():
		return blank && rose && !goesOn
	}
	return blank || titled || values > 1 && rose && b.firstValue(next) == b.origin
}

func isBefore(a, b string) bool {
	if seconds := cell.DateSeconds([]string{a, b}); seconds[0] < seconds[1] {
		return true
	}
	x, okX := cell.Notation{}.Parse(a)
	y, okY := cell.Notation{}.Parse(b)
	return okX && okY && x < y
}

// span is a table within the head, from the start of its header.
type span struct{ start, rows int }

// spans divides the head into its tables. A few rows of numbers are none, but part of the next one's preamble.
func spans(head []Row) []span {
	const fewest = 8
	all := []span{{}}
	var b *border
	wasData := false
	for i, row := range head {
		last := &all[len(all)-1]
		ahead := func(k int) (Row, bool) { return head[min(i+k, len(head)-1)], i+k < len(head) }
		if b == nil && beginsRun(ahead, fewest) {
			b = &border{body: shapeOf(row), header: head[last.start:i]}
		}
		switch isData := b != nil && !b.interrupts(row); {
		case isData:
			b.see(row)
			last.rows, wasData = last.rows+1, true
		case wasData && b.opens(ahead):
			all, b = append(all, span{start: i}), nil
			fallthrough
		default:
			wasData = false
		}
	}
	return all
}

// firstOfNote returns the number, from 1, of the first table that is not far shorter than another, as one of settings is.
func firstOfNote(all []span) int {
	longest := slices.MaxFunc(all, func(a, b span) int { return a.rows - b.rows }).rows
	return 1 + slices.IndexFunc(all, func(s span) bool { return s.rows == longest || s.rows >= max(20, longest/50) })
}
