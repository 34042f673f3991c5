package mat

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/packed"
)

const (
	level5Bytes = 128
	tagBytes    = 8
	deepest     = 32      // structures within structures
	mostValues  = 1 << 20 // variables, cells and fields, each of which takes far more memory than bytes of the file
)

// The types of an element.
const (
	typeMatrix     = 14
	typeCompressed = 15
	typeUTF8       = 16
)

var level5Fields = map[int]packed.Field{
	1: {Size: 1}, 3: {Size: 2}, 5: {Size: 4}, 12: {Size: 8},
	2: {Coding: packed.Unsigned, Size: 1}, 4: {Coding: packed.Unsigned, Size: 2},
	6: {Coding: packed.Unsigned, Size: 4}, 13: {Coding: packed.Unsigned, Size: 8},
	7: {Coding: packed.Floating, Size: 4}, 9: {Coding: packed.Floating, Size: 8},
	17: {Coding: packed.Unsigned, Size: 2}, 18: {Coding: packed.Unsigned, Size: 4}, // UTF-16 and UTF-32
}

// The classes of a matrix, and its flag for complex numbers.
const (
	classCell = 1 + iota
	classStruct
	_
	classChar
	classSparse
	firstNumberClass
	lastNumberClass = 15
	classOpaque     = 17
	flagComplex     = 0x800
)

// What cannot be read.
const (
	complexNumbers = "complex numbers"
	sparseMatrix   = "a sparse matrix"
	object         = "an object; save a table or a timetable with writetable, or as table2array gives it"
)

// level5Order returns nil for another kind of file.
func level5Order(b []byte) binary.ByteOrder {
	switch {
	case len(b) < level5Bytes:
	case string(b[124:level5Bytes]) == "\x00\x01IM":
		return binary.LittleEndian
	case string(b[124:level5Bytes]) == "\x01\x00MI":
		return binary.BigEndian
	}
	return nil
}

// parser keeps count of what a file may still take.
type parser struct {
	order  binary.ByteOrder
	room   int64 // bytes that may be unpacked
	values int
}

type element struct {
	kind int
	data []byte
}

var errCut = errors.New("an element is longer than what holds it")

// next takes an element off the start of b.
func (p *parser) next(b *[]byte) (element, error) {
	rest := *b
	if len(rest) < tagBytes {
		return element{}, errCut
	}
	kind, size := int(p.order.Uint32(rest)), int(p.order.Uint32(rest[4:]))
	if small := kind >> 16; small > 0 && small <= 4 { // up to four bytes share the tag
		*b = rest[tagBytes:]
		return element{kind & 0xFFFF, rest[4 : 4+small]}, nil
	}
	if rest = rest[tagBytes:]; size > len(rest) {
		return element{}, errCut
	}
	if *b = rest[size:]; kind != typeCompressed {
		*b = (*b)[min(-size&7, len(*b)):]
	}
	return element{kind, rest[:size]}, nil
}

func readLevel5(content []byte) (variables []value, err error) {
	p := &parser{order: level5Order(content), room: limit.InMemoryBytes}
	for rest := content[level5Bytes:]; len(rest) > 0; {
		e, err := p.next(&rest)
		if err == nil && e.kind == typeCompressed {
			e, err = p.unpack(e.data)
		}
		var v value
		if err == nil {
			v, err = p.matrix(e, 0)
		}
		if p.room < 0 {
			return nil, limit.SizeError("the unpacked MAT file", limit.InMemoryBytes)
		} else if p.values > mostValues {
			return nil, fmt.Errorf("the MAT file has more than the limit of %d variables, cells and fields", mostValues)
		} else if err != nil {
			return nil, fmt.Errorf("the MAT file is damaged or cut short in variable %d: %s", len(variables)+1, err.Error())
		}
		if v.name != "" { // the one without a name holds the insides of objects
			variables = append(variables, v)
		}
	}
	return variables, nil
}

// unpack refuses by the size in the packed tag, and then allocates only as the bytes come.
func (p *parser) unpack(data []byte) (element, error) {
	r, err := zlib.NewReader(bytes.NewReader(data))
	if err != nil {
		return element{}, err
	}
	var tag [tagBytes]byte
	if _, err := io.ReadFull(r, tag[:]); err != nil {
		return element{}, err
	}
	size := int64(p.order.Uint32(tag[4:]))
	if p.room -= size; p.room < 0 {
		return element{}, errCut
	}
	body, err := io.ReadAll(io.LimitReader(r, size+tagBytes)) // on to the checksum
	if err == nil && int64(len(body)) < size {
		err = errCut
	}
	return element{int(p.order.Uint32(tag[:])), body[:min(size, int64(len(body)))]}, err
}

// numbers takes an element of numbers off the start of b.
func (p *parser) numbers(b *[]byte) ([]byte, packed.Field, error) {
	e, err := p.next(b)
	field, known := level5Fields[e.kind]
	if field.BigEndian = p.order == binary.BigEndian; err == nil && !known {
		err = fmt.Errorf("an element of type %d stands where numbers should", e.kind)
	}
	return e.data, field, err
}

// counts takes a short list of whole numbers off the start of b.
func (p *parser) counts(b *[]byte, least int) (counts []int, err error) {
	data, field, err := p.numbers(b)
	for ; err == nil && len(data) >= field.Size && len(counts) <= deepest; data = data[field.Size:] {
		if n := field.Value(data); n >= 0 && n <= math.MaxUint32 {
			counts = append(counts, int(n))
		} else {
			err = fmt.Errorf("%v is no size", n)
		}
	}
	if err == nil && (len(counts) < least || len(counts) > deepest) {
		err = fmt.Errorf("a matrix has %d sizes", len(counts))
	}
	return counts, err
}

func (p *parser) matrix(e element, depth int) (v value, err error) {
	if p.values++; e.kind != typeMatrix || depth > deepest || p.values > mostValues {
		return v, errors.New("an element is no matrix, or lies too deep")
	} else if len(e.data) == 0 {
		return v, nil
	}
	flags, err := p.counts(&e.data, 1)
	if err != nil {
		return v, err
	}
	class, lengths, count := flags[0]&0xFF, []int{1, 1}, 1
	if class != classOpaque {
		if lengths, err = p.counts(&e.data, 2); err != nil {
			return v, err
		}
	}
	for _, n := range lengths {
		count = min(count*n, math.MaxInt32)
	}
	name, err := p.next(&e.data)
	if v.name = nameOf(name.data); err != nil || count == 0 {
		return v, err
	}
	switch v.setShape(lengths); {
	case class == classCell, class == classStruct:
		v.unreadable = ""
		err = p.members(&v, e.data, class, count, depth)
	case class == classChar:
		err = p.texts(&v, e.data)
	case class == classSparse:
		v.unreadable = sparseMatrix
	case class < firstNumberClass || class > lastNumberClass:
		v.unreadable = object
	case flags[0]&flagComplex != 0:
		v.unreadable = complexNumbers
	default:
		if v.numbers, v.field, err = p.numbers(&e.data); err == nil && len(v.numbers) != count*v.field.Size {
			err = fmt.Errorf("%d bytes are not %d numbers", len(v.numbers), count)
		}
	}
	return v, err
}

func nameOf(b []byte) string {
	name, _, _ := bytes.Cut(b[:min(len(b), longestName)], []byte{0})
	return cell.Tidy(cell.Legible(string(name)))
}

func (p *parser) texts(v *value, b []byte) error {
	rest := b
	if e, err := p.next(&rest); err != nil || len(e.data) > limit.LineBytes {
		v.unreadable = "a long text"
		return err
	} else if e.kind == typeUTF8 {
		v.setTexts([]rune(string(e.data)))
		return nil
	}
	data, field, err := p.numbers(&b)
	if err == nil {
		v.setTexts(lettersOf(data, field))
	}
	return err
}

func (p *parser) members(v *value, b []byte, class, count, depth int) error {
	if class == classStruct {
		width, err := p.counts(&b, 1)
		if err != nil {
			return err
		}
		names, err := p.next(&b)
		if err != nil {
			return err
		}
		for ; width[0] > 0 && len(names.data) >= width[0] && len(v.fields) < mostValues; names.data = names.data[width[0]:] {
			v.fields = append(v.fields, nameOf(names.data[:width[0]]))
		}
		count *= len(v.fields)
	}
	for range count {
		e, err := p.next(&b)
		if err != nil {
			return err
		}
		member, err := p.matrix(e, depth+1)
		if err != nil {
			return err
		}
		v.members = append(v.members, member)
	}
	return nil
}
