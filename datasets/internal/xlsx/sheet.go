package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/layout"
	"flowtopo/datasets/internal/table"
)

// sheet gives the stored values of a sheet, never the rounded ones that it shows, as a text file would have them.
type sheet struct {
	cells []filledCell // of the rows to come
	given int          // rows
}

type filledCell struct {
	row, column int32 // from 1
	text        string
}

func (c filledCell) address() string {
	name := ""
	for n := c.column; n > 0; n = (n - 1) / 26 {
		name = string('A'+(n-1)%26) + name
	}
	return fmt.Sprint(name, c.row)
}

func (b *book) readSheet(entry sheetEntry) (s *sheet, err error) {
	part := b.linked(func(l link) bool { return l.ID == entry.Link })
	if part == nil {
		return nil, fmt.Errorf("the workbook is damaged: no part holds the sheet %s", cell.Quote(entry.Name))
	}
	err = readPart(part, func(decoder *xml.Decoder) (err error) {
		s, err = b.scanSheet(decoder)
		return err
	})
	return s, err
}

func (s *sheet) find(request table.Request) (*table.Table, error) {
	note := ""
	if i := slices.IndexFunc(s.cells, func(c filledCell) bool { return c.text == cell.Uncomputed }); i >= 0 {
		note = "formulas were saved without their results, first in " + s.cells[i].address() + "; " + cell.UncomputedAdvice
	}
	t, err := layout.Find(layout.Source{Noun: "row", Next: s.next, Stored: true, Request: request})
	if note != "" && err != nil {
		return nil, errors.New(note)
	} else if note != "" {
		t.Warnings = append(t.Warnings, note)
	}
	return t, err
}

func (s *sheet) next(row *layout.Row) error {
	if len(s.cells) == 0 {
		return io.EOF
	}
	var cells []string
	for s.given++; len(s.cells) > 0 && int(s.cells[0].row) == s.given; s.cells = s.cells[1:] {
		cells = append(append(cells, make([]string, max(int(s.cells[0].column)-1-len(cells), 0))...), s.cells[0].text)
	}
	*row = layout.Row{Number: s.given, Line: strings.Join(cells, "\t"), Cells: cells}
	return nil
}
