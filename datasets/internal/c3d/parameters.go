package c3d

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
)

// processor is the kind of machine whose numbers a file holds.
type processor byte

const (
	intel processor = 84 + iota
	dec
	mips
)

func (p processor) order() binary.ByteOrder {
	if p == mips {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

func (p processor) word(b []byte) uint16 { return p.order().Uint16(b) }

func (p processor) real(b []byte) float64 {
	bits := p.order().Uint32(b)
	if p == dec { // the halves are swapped, and the exponent is greater by 2
		return float64(math.Float32frombits(bits<<16|bits>>16)) / 4
	}
	return float64(math.Float32frombits(bits))
}

// parameter holds texts or numbers.
type parameter struct {
	texts   []string
	numbers []float64
}

// parameters are kept by names such as POINT:RATE.
type parameters map[string]parameter

// all joins a list with those that continue it beyond 255 entries, such as LABELS2.
func (p parameters) all(name string) parameter {
	list := p[name]
	for part := 2; ; part++ {
		more, found := p[name+strconv.Itoa(part)]
		if !found {
			return list
		}
		list = parameter{slices.Concat(list.texts, more.texts), slices.Concat(list.numbers, more.numbers)}
	}
}

func (p parameter) text(i int) string {
	if i < len(p.texts) {
		return p.texts[i]
	}
	return ""
}

func (p parameter) number(i int, otherwise float64) float64 {
	if i < len(p.numbers) {
		return p.numbers[i]
	}
	return otherwise
}

// unsigned reads a number that was stored as a signed word, though it cannot be negative.
func unsigned(value float64) float64 {
	if value < 0 {
		return value + 1<<16
	}
	return value
}

var errParameters = errors.New("the C3D file is damaged or cut short in its parameters")

// readParameters follows the chain of groups and parameters in section, which begins after its own four bytes.
func readParameters(section []byte, machine processor) (parameters, error) {
	type entry struct {
		group int
		name  string
		parameter
	}
	var entries []entry
	groups := map[int]string{}
	for len(section) >= 2 && section[0] != 0 && section[1] != 0 {
		length, id := int(int8(section[0])), int(int8(section[1]))
		if length = max(length, -length); len(section) < 4+length { // it is negative if the entry is locked
			return nil, errParameters
		}
		name, rest := strings.ToUpper(string(section[2:2+length])), section[2+length:]
		step := int(machine.word(rest))
		if step < 2 || step > len(rest) {
			step = len(rest)
		}
		if section = rest[step:]; id < 0 {
			groups[-id] = name
		} else if value, ok := readValue(rest[2:step], machine); ok {
			entries = append(entries, entry{id, name, value})
		} else {
			return nil, errParameters
		}
	}
	all := parameters{}
	for _, e := range entries {
		all[groups[e.group]+":"+e.name] = e.parameter
	}
	return all, nil
}

func readValue(b []byte, machine processor) (p parameter, ok bool) {
	if len(b) < 2 || len(b) < 2+int(b[1]) {
		return p, false
	}
	kind, dimensions, data := int(int8(b[0])), b[2:2+int(b[1])], b[2+int(b[1]):]
	size := max(kind, -kind)
	bytes := size
	for _, length := range dimensions {
		bytes = min(bytes*int(length), math.MaxInt32)
	}
	if bytes > len(data) || kind != -1 && kind != 1 && kind != 2 && kind != 4 {
		return p, false
	}
	if kind == -1 && len(dimensions) > 0 {
		size = int(dimensions[0])
	}
	for data = data[:bytes]; len(data) > 0; data = data[size:] {
		switch kind {
		case -1:
			p.texts = append(p.texts, cell.Tidy(cell.Legible(string(data[:size]))))
		case 1:
			p.numbers = append(p.numbers, float64(data[0]))
		case 2:
			p.numbers = append(p.numbers, float64(int16(machine.word(data))))
		default:
			p.numbers = append(p.numbers, machine.real(data))
		}
	}
	return p, true
}
