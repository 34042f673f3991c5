package layout

import (
	"regexp"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/internal/once"
)

// header is the names and units of the columns.
type header struct {
	names, units []string
	aliases      []string
	top          int // its first row; the first data row if there is no header
}

var (
	commentMark = once.Pattern(`^\s*(#+|%+|//+)\s*(?i:(columns?|fields|format)\s*[:=]\s*)?`)
	// The ways to split names that are not set off as the data is.
	nameSplitters = []func() *regexp.Regexp{
		once.Pattern(`"[^"]*"|[^\s,;"]+(?: ?[(\[][^)\]]*[)\]])?`),
		once.Pattern(`\S+(?: \S+)*`),
		once.Pattern(`\S+(?: [xyzXYZ]\b)?(?: ?[(\[][^)\]]*[)\]])?`),
		once.Pattern(`[^\s,;][^,;\t]*`),
	}
)

// names returns row i as one name per column, or nil if it cannot be that.
func (f *finder) names(i int) []string {
	if f.isNumbering(i) {
		return f.rows[i].Cells
	}
	return f.wordNames(i)
}

func (f *finder) wordNames(i int) []string {
	row := f.rows[i]
	if row.isRule() || strings.HasPrefix(row.Line, "```") || isSeparatorLine(row.Line) {
		return nil
	}
	if len(f.body) == 1 && strings.ContainsAny(row.Line, ":,") && (i+1 < len(f.rows) && f.followsBlank(i+1) ||
		i > 0 && strings.Contains(row.Line, ",") && strings.Contains(f.rows[i-1].Line, ",")) {
		return nil // the last line of a preamble
	}
	cells, loose := row.Cells, row.IsComment() || f.Aligned
	if row.IsComment() {
		cells = slices.Clone(cells)
		cells[0] = commentMark().ReplaceAllString(cells[0], "")
		for k := range cells {
			cells[k] = strings.TrimRight(cells[k], ",;")
		}
		if cells[0] == "" && len(trimBlanks(cells)) > f.width {
			cells = cells[1:]
		} else if cells[0] == "" && f.Aligned {
			cells = nil
		}
	}
	if names := f.fit(cells, loose); names != nil {
		return names
	}
	for _, splitter := range nameSplitters {
		cells = splitter().FindAllString(commentMark().ReplaceAllString(row.Line, ""), -1)
		for k := range cells {
			cells[k] = strings.Trim(cells[k], `" `)
		}
		if names := f.fit(cells, true); names != nil && (loose || len(row.Cells) == 1 && strings.ContainsAny(row.Line, ",;\t")) {
			return names
		}
	}
	return nil
}

// fit lines cells up with the columns. Where they might be the words of a sentence, their number must be exact.
func (f *finder) fit(cells []string, exact bool) []string {
	n := len(trimBlanks(cells))
	switch {
	case n == 0 || (Row{Cells: cells}).isKeyed() || n <= 2 && statedRate([]Row{{Cells: cells}}, cell.Notation{}) > 0:
		return nil
	case n > f.width && cell.KindOf(cells[n-1]).IsValue():
		return nil
	case exact && n == 1 && strings.ContainsAny(cells[0], ":= ") && !strings.ContainsAny(cells[0], "(["):
		return nil
	case f.Aligned && n == f.width+1 && strings.EqualFold(cells[0], "date"): // date and time make one cell
		cells = append([]string{cells[0] + " " + cells[1]}, cells[2:]...)
	case len(cells) == len(f.body)-1 && 2*n > len(cells) && f.hasRowLabels():
		cells = append([]string{""}, cells...)
	case len(cells) < len(f.body), exact && (n < len(f.body) || n > f.width):
		return nil
	}
	texts, values := f.body.count(cells)
	if texts > values && !f.beginsWithValue(cells) && (2*texts > f.body.values() || cells[0] == "") {
		return cells
	}
	return nil
}

// hasRowLabels reports whether the first column is empty, words, or rises like the times or numbers of the rows. R and
// others write those without a name.
func (f *finder) hasRowLabels() bool {
	const run = 20
	rows := f.rows[slices.Index(f.shapes, f.body):]
	rises := len(rows) >= run && len(f.body) > 2
	for i := 1; i < run && rises; i++ {
		rises = isBefore(rows[i-1].Cells[0], rows[i].Cells[0])
	}
	return rises || f.body[0] != 'v' && f.body.values() > 1 ||
		len(f.body) > 2 && len(rows) > 1 && rows[0].Cells[0] == "1" && rows[1].Cells[0] == "2"
}

// findHeader reads the rows just above the data: names, and perhaps groups above them and units below.
func (f *finder) findHeader() header {
	const reach = 12
	var stack [][]string // from the bottom up
	var rows []int
	for i := f.start - 1; i >= max(0, f.start-reach); i-- {
		if names := f.names(i); names != nil {
			stack, rows = append(stack, names), append(rows, i)
		} else if row := f.rows[i]; len(stack) == 0 && !f.Aligned && areUnits(row.Cells) {
			stack, rows = append(stack, row.Cells), append(rows, i)
		} else if !row.isRule() && !row.hasNoUnits() && !f.isRowCount(i) && !f.describesColumns(i) &&
			(!row.IsComment() || len(stack) > 0) {
			break
		}
	}
	if len(stack) == 0 || len(stack) == 1 && f.names(rows[0]) == nil {
		return header{top: f.start}
	}
	// A comment is names only if no plain row is.
	for len(stack) > 1 && f.rows[rows[0]].IsComment() && !f.rows[rows[1]].IsComment() && !areUnits(stack[0]) {
		stack, rows = stack[1:], rows[1:]
	}
	level := 0
	for level+1 < len(stack) && (areUnits(stack[level]) || areTraits(stack[level]) || hasRepeats(stack[level]) &&
		!hasAxes(stack[level])) {
		level++
	}
	h := header{names: slices.Clone(stack[level]), top: rows[level]}
	if k := slices.IndexFunc(stack[:level], areUnits); k >= 0 {
		h.units = stack[k]
	}
	if level > 0 && len(h.names) > 1 && isKey(h.names[0], namesKey) {
		h.names[0] = ""
	} else if f.joinHalves(&h) {
		return h
	}
	if above := h.top - 1; level == 0 && above >= 0 && f.isOnlyWords(above) && !hasRepeats(f.rows[above].Cells) &&
		!hasRepeats(h.names) &&
		!f.followsBlank(h.top) && (above == 0 || len(f.body) > 2) && f.names(above) != nil {
		f.warn("%s and %s could both be the names; the second was taken; see %s",
			f.place(above), f.place(h.top), f.Flag("header"))
	}
	if hasRepeats(h.names) && h.top > 0 && !f.Aligned && len(trimBlanks(f.rows[h.top-1].Cells)) > 1 {
		h.top--
		prefixGroups(h.names, f.rows[h.top].Cells)
	}
	return h
}

// describesColumns reports whether row i is a setting with a value for each column after the first.
func (f *finder) describesColumns(i int) bool {
	return len(f.body) > 1 && len(f.rows[i].Filled()) == len(f.body) && f.isSetting(i)
}

// hasNoUnits reports whether the row is one of units that only says, by a dash, that the first column has none.
func (r Row) hasNoUnits() bool { return slices.Equal(r.Filled(), []string{"-"}) && len(r.Cells) > 1 }

// areUnits reports whether most of the cells that are not empty are units.
func areUnits(cells []string) bool {
	units, others := 0, 0
	for _, text := range cells {
		if _, bracketed := cell.Unbracket(text); bracketed || cell.IsUnit(text) {
			units++
		} else if text != "" && text != "-" {
			others++
		}
	}
	return units > others || units > 0 && units == others && slices.ContainsFunc(cells, func(text string) bool {
		return len(text) > 1 && cell.IsUnit(text)
	})
}

func hasRepeats(names []string) bool {
	seen := map[string]bool{}
	for _, name := range names {
		if name != "" && seen[name] {
			return true
		}
		seen[name] = true
	}
	return false
}

func hasAxes(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, "x") })
}

// prefixGroups puts each group's name, which stands only over its first column, before the names under it.
func prefixGroups(names, groups []string) {
	group := ""
	for i := range names {
		if text := at(groups, i); text != "" {
			group = text
		}
		names[i] = strings.TrimSpace(group + " " + names[i])
	}
}

// DeclaredSeparator returns the separator of a line such as sep=; or 0 for any other line.
func DeclaredSeparator(line string) byte {
	key, rest, _ := strings.Cut(strings.TrimLeft(line, `"`), "=")
	switch {
	case !strings.EqualFold(key, "sep") || rest == "":
		return 0
	case strings.HasPrefix(rest, `\t`):
		return '\t'
	case strings.Trim(rest[1:], "\" "+rest[:1]) != "" || rest[0] == '"' || rest[0] > '~':
		return 0
	}
	return rest[0]
}

func isSeparatorLine(line string) bool { return DeclaredSeparator(line) != 0 }
