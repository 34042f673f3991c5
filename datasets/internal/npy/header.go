package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/packed"
	"flowtopo/datasets/internal/table"
	"flowtopo/internal/once"
)

// The header is read here and not by npyio, which allocates whatever length a file claims, panics on a header
// that is cut short, and knows neither version 3 nor named fields.

// npyText is a string as Python writes it.
const npyText = `u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")`

var (
	npyDescr = once.Pattern(`['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[(.*\)),?\s*\])`)
	npyOrder = once.Pattern(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = once.Pattern(`['"]shape['"]\s*:\s*\(([\dL,\s]*)\)`)
	// A field's name may come paired with a title.
	namedField = once.Pattern(`^[,\s]*\((?:\(` + npyText + `,\s*)?(` + npyText + `)\)?,\s*['"]([^'"]*)['"]\)`)
	padding    = once.Pattern(`^\|V(\d{1,6})$`)
	textType   = once.Pattern(`^([<>|=]?)([SU])(\d{1,5})$`)
	numberType = once.Pattern(`^([<>|=]?)(f[248]|[iub][1248]|[Mm]8\[(\w+)\])$`)
)

// array is what the header of a NumPy file says.
type array struct {
	fields     []packed.Field // of one element
	columns    []table.Column // one for each field
	size       int            // of one element, in bytes
	rows, wide int
	byColumn   bool
}

func readHeader(r io.Reader) (string, error) {
	var start struct {
		Magic        [len(magic)]byte
		Major, Minor byte
	}
	if err := packed.ReadHeader(r, binary.LittleEndian, &start); err != nil {
		return "", err
	}
	var length [4]byte
	var err error
	switch start.Major {
	case 1:
		err = packed.ReadHeader(r, binary.LittleEndian, length[:2])
	case 2, 3:
		err = packed.ReadHeader(r, binary.LittleEndian, length[:])
	default:
		err = fmt.Errorf("version %d of the NumPy format is unknown; 1, 2 and 3 can be read", start.Major)
	}
	size := binary.LittleEndian.Uint32(length[:])
	if err != nil {
		return "", err
	} else if size > limit.LineBytes {
		return "", limit.SizeError("the NumPy header", limit.LineBytes)
	}
	header := make([]byte, size)
	if err := packed.ReadHeader(r, binary.LittleEndian, header); err != nil || start.Major == 3 {
		return string(header), err
	}
	var latin1 strings.Builder
	for _, b := range header {
		latin1.WriteRune(rune(b))
	}
	return latin1.String(), nil
}

func parseArray(header string) (a array, err error) {
	descr, order := npyDescr().FindStringSubmatch(header), npyOrder().FindStringSubmatch(header)
	shape := npyShape().FindStringSubmatch(header)
	if descr == nil || order == nil || shape == nil {
		return a, fmt.Errorf("the NumPy header is damaged: %s", cell.Quote(strings.TrimSpace(header)))
	}
	if descr[2] == "" {
		err = a.addField("", descr[1])
	}
	for list := descr[2]; list != "" && err == nil; {
		m := namedField().FindStringSubmatch(list)
		if m == nil {
			return a, unreadable{fmt.Errorf("a field of the array is not one number: %s", cell.Quote(list)), "nested records"}
		}
		list, err = list[len(m[0]):], a.addField(unquote(m[1]), m[2])
	}
	if err != nil {
		return a, err
	} else if !slices.ContainsFunc(a.fields, func(f packed.Field) bool { return f.Size > 0 }) {
		return a, unreadable{error: errors.New("the array holds no numbers")}
	}
	a.byColumn = order[1] == "True"
	err = a.setShape(shape[1], descr[2] != "")
	return a, err
}

// setShape passes over dimensions of length 1.
func (a *array) setShape(shape string, isRecord bool) error {
	var lengths []int
	for _, text := range strings.FieldsFunc(shape, func(r rune) bool { return r < '0' || r > '9' }) {
		length, err := strconv.Atoi(text)
		if err != nil || length > math.MaxInt32 {
			return fmt.Errorf("the array's shape (%s) is beyond the limit of %d samples", cell.Tidy(shape), limit.Samples)
		} else if length == 0 {
			return unreadable{error: errors.New("the array is empty")}
		} else if length != 1 {
			lengths = append(lengths, length)
		}
	}
	if len(lengths) > 2 || len(lengths) == 2 && isRecord {
		return unreadable{
			fmt.Errorf("the array has the shape (%s); save it as samples by channels", cell.Tidy(shape)), "more than two dimensions",
		}
	}
	lengths = append(lengths, 1, 1)
	a.rows, a.wide = lengths[0], lengths[1]
	return nil
}

func (a *array) addField(name, descr string) error {
	if a.size > limit.LineBytes {
		return limit.SizeError("a record of the array", limit.LineBytes)
	}
	if m := padding().FindStringSubmatch(descr); m != nil && name == "" { // in aligned records, or where fields were left out
		size, _ := strconv.Atoi(m[1]) // six digits always parse
		a.size += size
		return nil
	}
	if m := textType().FindStringSubmatch(descr); m != nil {
		f := packed.Field{Coding: packed.Bytes, Offset: a.size, BigEndian: m[1] == ">"}
		if f.Size, _ = strconv.Atoi(m[3]); m[2] == "U" { // five digits always parse
			f.Coding, f.Size = packed.Runes, 4*f.Size
		}
		column := table.Column{Heading: cell.Tidy(name), Kind: cell.Text}
		a.fields, a.columns, a.size = append(a.fields, f), append(a.columns, column), a.size+f.Size
		return nil
	}
	m := numberType().FindStringSubmatch(descr)
	if m == nil {
		return unreadable{
			fmt.Errorf("the array holds the type %s; only times and real numbers of up to 64 bits can be read", cell.Quote(descr)),
			"the type " + cell.Quote(descr),
		}
	}
	f, unit := packed.Field{Size: int(m[2][1] - '0'), Offset: a.size, BigEndian: m[1] == ">"}, m[3]
	switch m[2][0] {
	case 'f':
		f.Coding = packed.Floating
	case 'u', 'b':
		f.Coding = packed.Unsigned
	case 'M', 'm':
		f.Coding = packed.Ticks
	}
	if unit == "m" {
		unit = "min"
	}
	a.fields, a.columns, a.size = append(a.fields, f), append(a.columns, table.NumberColumn(name, unit)), a.size+f.Size
	return nil
}

// unquote reads a match of npyText.
func unquote(text string) string {
	text = strings.TrimPrefix(text, "u")
	text = text[1 : len(text)-1]
	asGo := strings.NewReplacer(`\\`, `\\`, `\'`, `'`, `"`, `\"`, `\x`, `\u00`).Replace(text)
	if plain, err := strconv.Unquote(`"` + asGo + `"`); err == nil {
		return plain
	}
	return text
}
