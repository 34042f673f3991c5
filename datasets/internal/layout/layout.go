// Package layout finds the table in rows of text cells: where the preamble ends, which rows hold names and units,
// how numbers are written, and where the table ends.
package layout

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

// Find returns the table that is asked for, or else the first of note.
func Find(source Source) (*table.Table, error) {
	if err := source.fillHead(); err != nil {
		return nil, err
	}
	if warning, err := source.turn(); err != nil {
		return nil, err
	} else if warning != "" {
		source.warnings = append(source.warnings, warning)
	}
	if source.Header > 0 && source.Names == nil {
		if err := source.skipToHeader(); err != nil {
			return nil, err
		}
		source.Table = 1
	}
	wanted := source.Table
	for number := 1; ; number++ {
		all := spans(source.Head)
		if wanted == 0 {
			if wanted = firstOfNote(all); wanted > 1 {
				source.warnings = append(source.warnings, fmt.Sprintf("table %d was read, because what comes before it is far shorter; "+
					"%s 1 reads the first", wanted, source.Flag("table")))
			}
		}
		t, c, err := source.open(all, number)
		if err != nil || number == wanted {
			return t, err
		}
		if source, err = c.rest(); err != nil {
			return nil, err
		}
	}
}

// rest goes through the table, and returns what follows it.
func (c *cursor) rest() (Source, error) {
	err := c.Next()
	for err == nil {
		err = c.Next()
	}
	s := c.source
	if !errors.Is(err, io.EOF) {
		return s, err
	} else if c.nextTable == 0 {
		return s, fmt.Errorf("%s: the last table is number %d", s.Flag("table"), c.number)
	}
	if s.Above == nil {
		s.Above = c.preamble
	}
	s.Head, s.ended = slices.Concat([]Row{c.row}, c.queue), false
	return s, s.fillHead()
}

// open describes the first of the tables in the head, which has the given number in the file.
func (s Source) open(all []span, number int) (*table.Table, *cursor, error) {
	whole, end := s, 0
	if len(all) > 1 && s.Names == nil {
		s.Head, s.ended, end = s.Head[:all[1].start], true, s.Head[all[1].start].Number
	}
	f := newFinder(s)
	switch {
	case len(f.rows) == 0 && s.ended:
		return nil, nil, errors.New("no rows of numbers: it is empty")
	case f.body == "" && s.ended:
		last := len(f.rows) - 1
		return nil, nil, fmt.Errorf("no rows of numbers: it ends with %s, %s", f.place(last), cell.Quote(f.rows[last].Line))
	case f.body == "":
		return nil, nil, fmt.Errorf("no rows of numbers in the first %d %ss", len(s.Head), f.Noun)
	}
	t := &table.Table{Groups: make([]table.Group, 1)}
	h, err := f.settleHeader(t)
	if err != nil {
		return nil, nil, err
	}
	if t.Preamble = f.rows[h.top].Number - 1; s.turned {
		t.Preamble = 0
	}
	t.Columns = f.describeColumns(h)
	if err := limit.CheckColumns(len(t.Columns)); err != nil {
		return nil, nil, err
	}
	notation := f.readValues(t.Columns)
	if h.names == nil {
		nameByLabels(t.Columns)
	}
	f.nameByChannelList(t.Columns)
	if t.Groups[0].Rate == 0 {
		t.Groups[0].Rate = f.findRate(h, notation)
	}
	var subject strings.Builder
	for _, row := range slices.Concat(s.Above, f.rows[:h.top]) {
		subject.WriteString(row.Line + "\n")
	}
	c := f.newCursor(whole, t.Columns, h)
	c.number, c.end = number, end
	t.Subject, t.Warnings, t.Read = subject.String(), f.warnings, table.Stream(c)
	return t, c, nil
}

// settleHeader finds the first data row and the names, and notes what else the rows above the data say in t.
func (f *finder) settleHeader(t *table.Table) (h header, err error) {
	switch {
	case f.Names != nil:
		return header{names: f.Names, units: f.Units}, nil
	case f.Header == table.NoHeader:
		f.start = slices.Index(f.shapes, f.body)
		return header{top: f.start}, nil
	case f.Header > 0:
		return f.givenHeader(), nil
	}
	f.findStart()
	h = f.findHeader()
	preamble := slices.Concat(f.Above, f.rows[:h.top])
	if h.names == nil {
		if h.names, t.Signals = listedNames(preamble, len(f.body)); h.names == nil {
			h.names = keyedList(preamble, namesKey, len(f.body), areNames)
		}
		if h.names == nil {
			err = f.checkUnfitNames()
		}
		t.Groups[0].Rate = f.takeStartAndRate()
		h.top = f.start
	}
	if h.units == nil {
		h.units = keyedList(preamble, unitsKey, len(f.body), func(cells []string) bool {
			return len(cells) > 1 && len(cells) == len(f.body)-1 || slices.ContainsFunc(cells, cell.IsUnit)
		})
	}
	return h, err
}

// checkUnfitNames speaks up if the row above the data looks like names, but has too few or too many.
func (f *finder) checkUnfitNames() error {
	if f.start == 0 {
		return nil
	}
	row := f.rows[f.start-1]
	cells := row.Filled()
	if len(cells) < 2 || f.shapes[f.start-1] != "" || row.IsComment() || row.isRule() || row.isKeyed() ||
		isSeparatorLine(row.Line) {
		return nil
	}
	if f.Commas && len(cells) < len(f.body) && !strings.Contains(f.rows[f.start].Line, ".") && 2*len(cells) >= len(f.body) {
		return fmt.Errorf("%s has %d names, but %s has %d values; if commas are decimal marks too, save the file with semicolons",
			f.place(f.start-1), len(cells), f.place(f.start), len(f.body))
	}
	f.warn("%s was not taken as names: it has %d, and the rows have %d columns; see %s",
		f.place(f.start-1), len(cells), len(f.body), f.Flag("header"))
	return nil
}
