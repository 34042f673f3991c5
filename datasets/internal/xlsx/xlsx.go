// Package xlsx reads a table from an .xlsx file.
package xlsx

import (
	"archive/zip"
	"errors"
	"fmt"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/table"
	"flowtopo/param"
)

// Format is a workbook. It takes any zip archive, and says so if that is none.
type Format struct{}

// Matches implements table.Format.
func (Format) Matches(f *table.File) bool { return f.Begins("PK\x03\x04") }

// Open reads the sheet that is asked for, or else the first with a table not far shorter than the rest; a hidden one
// only if no other has a table.
func (Format) Open(f *table.File) (*table.Table, error) {
	content, err := f.Whole()
	if err != nil {
		return nil, err
	}
	b, err := load(content)
	if err != nil {
		return nil, err
	}
	entries, err := b.sheetsCalled(f.Sheet)
	if err != nil {
		return nil, err
	}
	failure := errors.New("the workbook has no sheets")
	var usable []string
	var best candidate
	for _, entry := range slices.Backward(entries) {
		s, err := b.readSheet(entry)
		if err != nil {
			return nil, err
		}
		found, err := s.find(f.Request)
		if err != nil {
			failure = fmt.Errorf("sheet %s: %w", cell.Quote(entry.Name), err)
			continue
		}
		found.Format, usable = "workbook's sheet "+cell.Quote(entry.Name), slices.Insert(usable, 0, cell.Quote(entry.Name))
		if c := (candidate{found, entry.State == "" || entry.State == "visible"}); c.displaces(best) {
			best = c
		}
	}
	t := best.table
	if t == nil {
		return nil, failure
	}
	if len(usable) > 1 {
		t.Warnings = append(t.Warnings, fmt.Sprintf("the sheets %s all hold numbers; this is the %s; choose with %s",
			strings.Join(usable, ", "), t.Format, f.Flag("sheet")))
	}
	return t, nil
}

// sheetsCalled returns all sheets if name is empty.
func (b *book) sheetsCalled(name string) ([]sheetEntry, error) {
	var names []string
	linked := map[*zip.File]bool{}
	for _, entry := range b.index.Sheets {
		part := b.linked(func(l link) bool { return l.ID == entry.Link })
		if linked[part] { // or a small file could have one part read without end
			return nil, fmt.Errorf("the workbook is damaged: the sheet %s has no part of its own", cell.Quote(entry.Name))
		} else if name != "" && strings.EqualFold(entry.Name, name) {
			return []sheetEntry{entry}, nil
		}
		names, linked[part] = append(names, cell.Tidy(entry.Name)), true
	}
	if name != "" {
		return nil, param.Unknown("sheet", name, names)
	}
	return b.index.Sheets, nil
}

// candidate is a sheet with a table.
type candidate struct {
	table   *table.Table
	visible bool
}

// displaces reports whether c is to be taken before a later sheet.
func (c candidate) displaces(later candidate) bool {
	if later.table == nil || c.visible != later.visible {
		return later.table == nil || c.visible
	}
	return 2*len(c.table.Columns[0].Head) >= len(later.table.Columns[0].Head)
}
