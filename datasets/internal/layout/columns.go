package layout

import (
	"math"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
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
	for c, count := range counts {
		unit, _ := cell.Unbracket(at(h.units, c))
		columns[c] = table.Column{Heading: cell.Tidy(at(h.names, c)), Unit: cell.Tidy(strings.Trim(unit, "-"))}
		switch values := count[cell.Number] + count[cell.Date]; {
		case count[cell.Text] > values:
			columns[c].Kind = cell.Text
			if first := at(rows[0].Cells, c); cell.IsQuantity(first) && cell.IsQuantity(at(rows[len(rows)-1].Cells, c)) {
				f.warn("column %d has a unit in its cells, as in %s, so it counts as text; move the unit to its name",
					c, cell.Quote(first))
			}
		case count[cell.Date] > count[cell.Number]:
			columns[c].Kind = cell.Date
		case 20*values > len(rows), values > 0 && count[cell.Missing] > 0:
			columns[c].Kind = cell.Number
		case count[cell.Missing] > 0, c > 0 && c < f.width && columns[c].Heading != "":
			columns[c].Kind = cell.Missing
		}
	}
	for last := len(columns) - 1; last >= len(f.body); last-- {
		if columns[last].Heading != "" || h.names == nil && columns[last].Kind.IsValue() {
			break
		}
		columns = columns[:last]
	}
	return columns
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
		columns[c].Head = headOf(rows, c, columns[c])
	}
	return common
}

// headOf returns the values of column c, dates as seconds, and NaN where there is none.
func headOf(rows []Row, c int, column table.Column) []float64 {
	head := make([]float64, len(rows))
	var calendar cell.Calendar
	for i, row := range rows {
		var ok bool
		if text := at(row.Cells, c); column.Kind == cell.Date {
			var instant cell.Instant
			instant, ok = calendar.Read(text)
			head[i] = instant.Since(cell.Instant{})
		} else {
			head[i], ok = column.Notation.Parse(text)
		}
		if !ok {
			head[i] = math.NaN()
		}
	}
	return head
}

// notationOf trusts a column's own numbers first, and then the rest of the file.
func (f *finder) notationOf(own cell.Evidence, common byte, column int) cell.Notation {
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
		f.warn("column %d has numbers such as %s, whose mark may be decimal or set off thousands; that one was read as %s",
			column, own.Doubtful, plain)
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
