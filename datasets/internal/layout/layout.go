package layout

import (
	"errors"
	"fmt"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

// Find returns the table in source.
func Find(source Source) (*table.Table, error) {
	f := newFinder(source)
	switch {
	case len(f.rows) == 0 && len(source.Head) < table.HeadRows:
		return nil, errors.New("no rows of numbers: it is empty")
	case f.body == "" && len(source.Head) < table.HeadRows:
		last := len(f.rows) - 1
		return nil, fmt.Errorf("no rows of numbers: it ends with %s, %s", f.place(last), cell.Quote(f.rows[last].Line))
	case f.body == "":
		return nil, fmt.Errorf("no rows of numbers in the first %d %ss", len(source.Head), f.Noun)
	}
	f.findStart()
	h := f.findHeader()
	t := &table.Table{Groups: make([]table.Group, 1)}
	preamble := f.rows[:h.top]
	if h.names == nil {
		if err := f.checkUnfitNames(); err != nil {
			return nil, err
		}
		h.names, t.Signals = listedNames(preamble, len(f.body))
		t.Groups[0].Rate = f.takeStartAndRate()
		h.top = f.start
	}
	if h.units == nil {
		h.units = listedUnits(preamble, len(f.body))
	}
	t.Preamble = f.rows[h.top].Number - 1
	t.Columns = f.describeColumns(h)
	if err := limit.CheckColumns(len(t.Columns)); err != nil {
		return nil, err
	}
	notation := f.readValues(t.Columns)
	if t.Groups[0].Rate == 0 {
		t.Groups[0].Rate = statedRate(f.rows[:f.start], notation)
	}
	for _, row := range preamble {
		t.Subject += row.Line + "\n"
	}
	t.Warnings, t.Read = f.warnings, table.Stream(f.newCursor(t.Columns, h))
	return t, nil
}

// checkUnfitNames speaks up if the row above the data looks like names, but has too few or too many.
func (f *finder) checkUnfitNames() error {
	if f.start == 0 {
		return nil
	}
	row := f.rows[f.start-1]
	cells := trimBlanks(row.Cells)
	if len(cells) < 2 || f.shapes[f.start-1] != "" || row.IsComment() || row.isRule() || isSeparatorLine(row.Line) {
		return nil
	}
	if f.Commas && len(cells) < len(f.body) && !strings.Contains(f.rows[f.start].Line, ".") && 2*len(cells) >= len(f.body) {
		return fmt.Errorf("%s has %d names, but %s has %d values; if commas are decimal marks too, save the file with semicolons",
			f.place(f.start-1), len(cells), f.place(f.start), len(f.body))
	}
	f.warn("%s was not taken as names: it has %d, and the rows have %d columns", f.place(f.start-1), len(cells), len(f.body))
	return nil
}
