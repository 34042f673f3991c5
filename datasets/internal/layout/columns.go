package layout

import (
	"math"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
	"flowtopo/internal/once"
)

// dataRows returns the data in the head.
func (f *finder) dataRows() []Row {
	return slices.DeleteFunc(slices.Clone(f.rows[f.start:]), func(r Row) bool { return r.IsComment() && !f.body.isLabelled(r) })
}

// describeColumns gives each column its name and kind. Separators at the end of rows make no column.
func (f *finder) describeColumns(h header) []table.Column {
	rows := f.dataRows()
	columns := make([]table.Column, min(max(f.width, len(trimBlanks(h.names))), limit.Columns+1))
	counts := make([][cell.Date + 1]int, len(columns))
	for _, row := range rows {
		for c, text := range row.Cells[:min(len(row.Cells), len(columns))] {
			counts[c][cell.KindOf(text)]++
		}
	}
	clocked := -1 // the rows of the last clock
	for c, count := range counts {
		if isShortClock(rows, c, count[cell.Number]) {
			clocked = count[cell.Number]
		}
		unit, _ := cell.Unbracket(at(h.units, c))
		columns[c] = table.Column{Heading: cell.Tidy(at(h.names, c)), Unit: cell.Tidy(strings.Trim(unit, "-"))}
		if alias := at(h.aliases, c); alias != "" {
			columns[c].Aliases = []string{alias}
		}
		switch values := count[cell.Number] + count[cell.Date]; {
		case count[cell.Text] > values:
			columns[c].Kind = cell.Text
			f.checkText(c, at(rows[0].Cells, c), at(rows[len(rows)-1].Cells, c))
		case count[cell.Date] > count[cell.Number]:
			columns[c].Kind = cell.Date
		case 20*values > len(rows), values == clocked, values > 0 && count[cell.Missing] > 0:
			columns[c].Kind = cell.Number
		case count[cell.Missing] > 0, c > 0 && c < f.width && columns[c].Heading != "":
			columns[c].Kind = cell.Missing
		}
	}
	if f.Aligned {
		rejoinUnits(columns)
	}
	for last := len(columns) - 1; last >= len(f.body); last-- {
		if columns[last].Heading != "" || h.names == nil && columns[last].Kind.IsValue() {
			break
		}
		columns = columns[:last]
	}
	return columns
}

// rejoinUnits mends a name such as "time (ms)" over cells such as "0.5 ms", where spaces have split both in two.
func rejoinUnits(columns []table.Column) {
	for c := 1; c < len(columns); c++ {
		number, word := &columns[c-1], &columns[c]
		unit, bracketed := cell.Unbracket(word.Heading)
		if bracketed && cell.IsUnit(unit) && number.Kind == cell.Number && word.Kind == cell.Text {
			number.Heading, word.Heading = number.Heading+" "+word.Heading, ""
		}
	}
}

// isShortClock reports whether a column starts as the first does, and rises through all of the few numbers that it has.
// Such are the times of a slow channel beside a fast one.
func isShortClock(rows []Row, c, numbers int) bool {
	const fewest = 8
	rises := numbers >= fewest && 20*numbers <= len(rows) && at(rows[0].Cells, c) == at(rows[0].Cells, 0)
	for i := 1; i < numbers && rises; i++ {
		rises = isBefore(at(rows[i-1].Cells, c), at(rows[i].Cells, c))
	}
	return rises
}

var buriedNumber = once.Pattern(`(?:^|[\s:=>(\[])-?\d+\.\d+(?:$|[\s)\]])`)

// checkText speaks up if a column of text may hold a channel, by its first and its last cell.
func (f *finder) checkText(c int, first, last string) {
	if cell.IsQuantity(first) && cell.IsQuantity(last) {
		f.warn("column %d has a unit in its cells, as in %s, so it counts as text; move the unit to its name", c,
			cell.Quote(first))
	} else if first != last && buriedNumber().MatchString(first) && buriedNumber().MatchString(last) {
		f.warn("column %d has numbers within its text, as in %s, which were left out; see %s", c, cell.Quote(first),
			f.Flag("separator"))
	}
}

// readValues settles each column's notation, fills in its first values and returns the notation of the file.
func (f *finder) readValues(columns []table.Column) cell.Notation {
	rows := f.dataRows()
	// Rows that are far narrower than the table must not make a large grid of nothing.
	rows = rows[:min(len(rows), max(1, table.HeadCells/len(columns)))]
	each := make([]cell.Evidence, len(columns))
	for _, row := range rows {
		for c := range columns {
			if columns[c].Kind == cell.Number {
				each[c].Add(at(row.Cells, c))
			}
		}
	}
	var all cell.Evidence
	for _, own := range each {
		all.Join(own)
	}
	common := cell.Notation{Decimal: all.Decimal()}
	for c := range columns {
		columns[c].Notation = f.notationOf(each[c], common.Decimal, c)
		fillHead(rows, c, &columns[c])
	}
	return common
}

func fillHead(rows []Row, c int, column *table.Column) {
	texts := make([]string, len(rows))
	for i, row := range rows {
		texts[i] = at(row.Cells, c)
	}
	if column.Kind == cell.Date {
		column.Head = cell.DateSeconds(texts)
		return
	}
	if column.Kind == cell.Text {
		column.Words = texts
	}
	column.Head = make([]float64, len(rows))
	for i, text := range texts {
		var ok bool
		if column.Head[i], ok = column.Notation.Parse(text); !ok {
			column.Head[i] = math.NaN()
		}
	}
}

// notationOf trusts a column's own numbers first, and then the rest of the file.
func (f *finder) notationOf(own cell.Evidence, common byte, column int) cell.Notation {
	if f.Decimal != 0 && !f.Stored {
		return cell.Notation{Decimal: f.Decimal, Grouped: true}
	}
	decimal := own.Decimal()
	if decimal != 0 || own.Doubtful == "" {
		if decimal == 0 {
			decimal = common
		}
		return cell.Notation{Decimal: decimal, Grouped: own.Doubtful != "" && f.showsGroups(column, decimal)}
	}
	mark := own.Doubtful[strings.IndexAny(own.Doubtful, ".,")]
	switch {
	case f.Stored && mark == '.':
		if decimal = '.'; common != ',' {
			common = '.'
		}
	case common != 0:
		decimal = common
	case f.Commas:
		decimal = '.'
	default:
		decimal = mark
	}
	notation := cell.Notation{Decimal: decimal, Grouped: decimal != mark}
	if common != mark && (mark == ',' || common != 0 || f.hasHundreds(column)) {
		plain, _ := notation.Plain(own.Doubtful)
		f.warn("column %d has numbers such as %s, whose mark may be decimal or set off thousands; that one was read as %s; see %s",
			column, own.Doubtful, plain, f.Flag("decimal"))
	}
	return notation
}

// showsGroups reports whether a number of the column has both marks, or the one that is not decimal twice.
func (f *finder) showsGroups(column int, decimal byte) bool {
	other := string(rune('.' + ',' - decimal))
	return slices.ContainsFunc(f.rows[f.start:], func(row Row) bool {
		text := at(row.Cells, column)
		_, ok := cell.Notation{Decimal: decimal}.Parse(text)
		return ok && strings.Contains(text, other)
	})
}

// hasHundreds reports whether the column has a number such as 968, beside which 1.024 may be a thousand and more.
func (f *finder) hasHundreds(column int) bool {
	return slices.ContainsFunc(f.rows[f.start:], func(row Row) bool {
		text := strings.TrimPrefix(at(row.Cells, column), "-")
		return len(text) == 3 && cell.IsWhole(text)
	})
}
