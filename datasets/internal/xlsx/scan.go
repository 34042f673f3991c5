package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
)

const lastRow = 1 << 20

// scan goes through the XML of a sheet.
type scan struct {
	*book
	sheet
	row, column int
	cell        storedCell
	inValue     bool
	ended       bool // the cells are over; elements after them may have the same names
	area        int  // the cells of the rows so far, with the empty ones between them

	zeros    []int // the cells that are formulas with the result 0
	computed bool  // some formula has another result
}

// storedCell is a c element.
type storedCell struct {
	kind, style, value string
	formula, hasValue  bool
}

// scanSheet reads every cell. Writers that cannot calculate give each formula the result 0, and ask for the workbook
// to be calculated on opening.
func (b *book) scanSheet(decoder *xml.Decoder) (*sheet, error) {
	s := scan{book: b}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err == nil && !s.ended {
			err = s.see(token, decoder)
		}
		if err != nil {
			return nil, err
		}
	}
	if b.index.Calculation.Stale && !s.computed {
		for _, i := range s.zeros {
			s.cells[i].text = cell.Uncomputed
		}
	}
	return &s.sheet, nil
}

func (s *scan) see(token xml.Token, decoder *xml.Decoder) error {
	switch t := token.(type) {
	case xml.StartElement:
		switch t.Name.Local {
		case "row":
			return s.beginRow(t)
		case "c":
			return s.beginCell(t)
		case "f":
			s.cell.formula = true
		case "v":
			s.cell.hasValue, s.inValue = true, true
		case "is":
			var text richText
			err := decoder.DecodeElement(&text, &t)
			s.cell.kind, s.cell.value, s.cell.hasValue = "str", text.String(), true
			return err
		}
	case xml.CharData:
		if s.inValue {
			s.cell.value, s.inValue = string(t), false
		}
	case xml.EndElement:
		if s.inValue, s.ended = false, t.Name.Local == "sheetData"; t.Name.Local == "c" {
			return s.endCell()
		}
	}
	return nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (s *scan) beginRow(element xml.StartElement) error {
	row, err := strconv.Atoi(cmp.Or(attribute(element, "r"), strconv.Itoa(s.row+1)))
	if err != nil || row <= s.row || row > lastRow {
		return fmt.Errorf("the row after row %d has a wrong number", s.row)
	}
	s.row, s.column = row, 0
	return nil
}

func (s *scan) beginCell(element xml.StartElement) error {
	column := s.column + 1
	if address := attribute(element, "r"); address != "" {
		column = columnOf(address)
	}
	if s.row == 0 || column <= s.column || column > limit.Columns {
		return fmt.Errorf("a cell of row %d has a wrong address", s.row)
	}
	s.column, s.cell = column, storedCell{kind: attribute(element, "t"), style: attribute(element, "s")}
	return nil
}

func (s *scan) endCell() error {
	c := s.cell
	text := strings.TrimSpace(c.value)
	switch {
	case c.formula && c.value == "" && (c.kind != "str" || !c.hasValue): // a text may be empty
		text = cell.Uncomputed
	case text == "":
	case c.kind == "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(s.texts) {
			return fmt.Errorf("a cell of row %d refers to a text that is not there", s.row)
		}
		text = strings.TrimSpace(s.texts[i])
	case c.kind == "b" && text == "0":
		text = "FALSE"
	case c.kind == "b":
		text = "TRUE"
	case c.kind == "" || c.kind == "n":
		text = s.formats.spell(text, c.style)
	}
	if c.formula && c.value == "0" {
		s.zeros = append(s.zeros, len(s.cells))
	} else if c.formula && c.value != "" {
		s.computed = true
	}
	if text == "" {
		return nil
	}
	s.area += s.column
	if last := len(s.cells) - 1; last >= 0 && int(s.cells[last].row) == s.row {
		s.area -= int(s.cells[last].column)
	}
	if s.cells = append(s.cells, filledCell{int32(s.row), int32(s.column), text}); s.area > limit.Values {
		return fmt.Errorf("its rows span more than the limit of %d cells", limit.Values)
	}
	return nil
}

// columnOf returns the column of an address such as AB7, from 1; or 0 if it is none.
func columnOf(address string) (column int) {
	letters := strings.ToUpper(strings.Trim(address, "$0123456789"))
	for _, letter := range []byte(letters) {
		if letter < 'A' || letter > 'Z' || len(letters) > 3 {
			return 0
		}
		column = 26*column + int(letter-'A') + 1
	}
	return column
}
