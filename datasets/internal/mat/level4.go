package mat

import (
	"encoding/binary"
	"errors"
	"fmt"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/packed"
	"flowtopo/internal/once"
)

const (
	level4Bytes = 20
	longestName = 256
)

var variableName = once.Pattern(`^[A-Za-z_][ -~]*\x00+$`)

// level4Fields are in the order of the tens of a variable's type.
var level4Fields = []packed.Field{
	{Coding: packed.Floating, Size: 8}, {Coding: packed.Floating, Size: 4}, {Size: 4}, {Size: 2},
	{Coding: packed.Unsigned, Size: 2}, {Coding: packed.Unsigned, Size: 1},
}

// level4 is the header of a variable.
type level4 struct {
	value
	isText bool
	start  int     // of its numbers
	size   float64 // in bytes
}

// parseLevel4 has no magic number to go by, only five plausible numbers and a name.
func parseLevel4(b []byte) (h level4, ok bool) {
	if len(b) < level4Bytes {
		return h, false
	}
	var order binary.ByteOrder = binary.LittleEndian
	if order.Uint32(b) >= 1000 {
		order = binary.BigEndian
	}
	number := func(i int) int { return int(order.Uint32(b[4*i:])) }
	kind, imaginary, nameBytes := number(0), number(3), number(4)
	machine, precision, form := kind/1000, kind%1000/10, kind%10
	if h.start = level4Bytes + nameBytes; machine > 1 || precision >= len(level4Fields) || form > 2 || imaginary > 1 ||
		nameBytes > longestName || h.start > len(b) || !variableName().Match(b[level4Bytes:h.start]) {
		return h, false
	}
	h.name, h.rows, h.wide, h.isText = cell.Tidy(string(b[level4Bytes:h.start])), number(1), number(2), form == 1
	h.field = level4Fields[precision]
	h.field.BigEndian, h.size = machine == 1, float64(h.rows)*float64(h.wide)*float64(h.field.Size*(1+imaginary))
	if imaginary == 1 {
		h.unreadable = complexNumbers
	} else if form == 2 {
		h.unreadable = sparseMatrix
	}
	return h, true
}

func readLevel4(content []byte) (variables []value, err error) {
	for len(content) > 0 {
		h, ok := parseLevel4(content)
		if !ok {
			return nil, fmt.Errorf("the MAT file is damaged or cut short after %d of its variables", len(variables))
		} else if content = content[h.start:]; h.size > float64(len(content)) {
			return nil, errors.New("the MAT file is cut short within the variable " + cell.Quote(h.name))
		}
		if data := content[:int(h.size)]; h.isText {
			h.setTexts(lettersOf(data, h.field))
		} else {
			h.numbers = data
		}
		variables, content = append(variables, h.value), content[int(h.size):]
	}
	return variables, nil
}
