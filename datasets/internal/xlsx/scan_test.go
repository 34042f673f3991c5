package xlsx

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"flowtopo/datasets/internal/cell"
)

func scanRows(rows string, stale bool) (*sheet, error) {
	text := "<worksheet><sheetData>" + rows + "</sheetData><anchor><row>0</row><row r='1'/></anchor></worksheet>"
	b := &book{formats: newFormats(styleSheet{}, false)}
	b.index.Calculation.Stale = stale
	return b.scanSheet(xml.NewDecoder(strings.NewReader(text)))
}

func TestWhichFormulasLackAResult(t *testing.T) {
	const zero = "<c><f>A1</f><v>0</v></c>"
	for _, c := range []struct {
		name, cells string
		stale, want bool
	}{
		{"no value", "<c><f>A1</f></c>", false, true},
		{"an empty value, as from openpyxl", "<c><f>A1</f><v/></c>", false, true},
		{"an empty text", "<c t='str'><f>A1</f><v/></c>", true, false},
		{"only zeros, as from XlsxWriter", zero + zero, true, true},
		{"zeros that are up to date", zero + zero, false, false},
		{"a zero among results", zero + "<c><f>A1</f><v>2</v></c>", true, false},
		{"a zero that is no formula", "<c><v>0</v></c>", true, false},
	} {
		s, err := scanRows("<row>"+c.cells+"</row>", c.stale)
		must(t, err)
		if got := slices.ContainsFunc(s.cells, func(c filledCell) bool { return c.text == cell.Uncomputed }); got != c.want {
			t.Errorf("%s: %v, want %v", c.name, got, c.want)
		}
	}
}

func TestCellsOutOfOrderAreRefused(t *testing.T) {
	for _, rows := range []string{"<row r='2'/><row r='2'/>", "<row r='x'/>", "<row><c r='B1'/><c r='A1'/></row>"} {
		if _, err := scanRows(rows, false); err == nil {
			t.Errorf("%s was accepted", rows)
		}
	}
}

func TestTextsInRunsAndEscapes(t *testing.T) {
	s, err := scanRows("<row><c r='AB1' t='inlineStr'>"+
		"<is><r><t>a_x0020_</t></r><r><t>b_x</t></r><rPh><t>c</t></rPh></is></c></row>", false)
	must(t, err)
	if got := s.cells[0]; got.text != "a b_x" || got.address() != "AB1" {
		t.Errorf("got %q in %s", got.text, got.address())
	}
}
