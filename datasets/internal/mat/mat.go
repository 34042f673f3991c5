// Package mat reads MATLAB's files up to version 7, as MathWorks' MAT-File Format describes them: level 4, and level 5,
// whose variables may be compressed.
package mat

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/datasets/internal/arrays"
	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/packed"
	"flowtopo/datasets/internal/table"
)

// Format is a MAT file.
type Format struct{}

// Matches implements table.Format.
func (Format) Matches(f *table.File) bool {
	start := f.Start(level5Bytes + longestName)
	_, isLevel4 := parseLevel4(start)
	return isLevel4 || level5Order(start) != nil
}

// Open implements table.Format.
func (Format) Open(f *table.File) (*table.Table, error) {
	content, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	read, format := readLevel4, "MAT file of level 4"
	if level5Order(content) != nil {
		read, format = readLevel5, "MAT file"
	}
	variables, err := read(content)
	if err != nil {
		return nil, err
	}
	var bundle arrays.Bundle
	for _, v := range variables {
		v.addTo(&bundle, v.name)
	}
	return bundle.Table(format, f.Request)
}

// value is a variable, or a part of one. Unless it is empty, it holds numbers, texts or members, or cannot be read.
type value struct {
	name string

	rows, wide int
	numbers    []byte // column by column
	field      packed.Field

	texts []string

	fields  []string // of a structure; nil for a cell array
	members []value  // element by element, and within each, field by field

	unreadable string
}

func (v value) isNumber() bool { return v.rows == 1 && v.wide == 1 && v.numbers != nil }

// setShape passes over dimensions of length 1 until two are left.
func (v *value) setShape(lengths []int) {
	if len(lengths) > 2 {
		lengths = append(slices.DeleteFunc(lengths, func(n int) bool { return n == 1 }), 1, 1)
	}
	if v.rows, v.wide = lengths[0], lengths[1]; len(lengths) > 4 {
		v.unreadable = "more than two dimensions"
	}
}

// setTexts takes a matrix of letters, stored column by column, as a text for each row.
func (v *value) setTexts(letters []rune) {
	for row := 0; row < v.rows && len(letters) >= v.rows; row++ {
		var text []rune
		for i := row; i < len(letters); i += v.rows {
			text = append(text, letters[i])
		}
		v.texts = append(v.texts, cell.Tidy(string(text)))
	}
}

func lettersOf(data []byte, field packed.Field) (letters []rune) {
	for ; len(data) >= field.Size; data = data[field.Size:] {
		letters = append(letters, rune(field.Value(data)))
	}
	return letters
}

func (v value) addTo(bundle *arrays.Bundle, path string) {
	switch {
	case v.unreadable != "":
		bundle.Skip(path, v.unreadable)
	case v.numbers != nil:
		bundle.Add(arrays.Packed(path, v.rows, v.wide, v.numbers, v.field, v.field.Size, true))
	case v.texts != nil:
		bundle.Add(arrays.Texts(path, v.texts))
	case v.fields == nil:
		addList(bundle, v.members, path, "")
	}
	for k, field := range v.fields {
		var list []value
		for i := k; i < len(v.members); i += len(v.fields) {
			list = append(list, v.members[i])
		}
		addList(bundle, list, path, "."+field)
	}
}

// addList adds the cells of a cell array, or one field of all elements of a structure. Single numbers make one vector,
// and single texts one list.
func addList(bundle *arrays.Bundle, list []value, path, field string) {
	isEmpty := func(v value) bool { return v.rows*v.wide == 0 }
	switch {
	case len(list) == 1:
		list[0].addTo(bundle, path+field)
	case !slices.ContainsFunc(list, func(v value) bool { return !isEmpty(v) }):
	case !slices.ContainsFunc(list, func(v value) bool { return !v.isNumber() && !isEmpty(v) }):
		number := func(row, _ int) float64 {
			if isEmpty(list[row]) {
				return math.NaN()
			}
			return list[row].field.Value(list[row].numbers)
		}
		text := func(row, _ int) string { return table.Spell(number(row, 0)) }
		bundle.Add(arrays.Array{Name: path + field, Rows: len(list), Wide: 1, Number: number, Text: text})
	case !slices.ContainsFunc(list, func(v value) bool { return len(v.texts) != 1 && !isEmpty(v) }):
		texts := make([]string, len(list))
		for i, v := range list {
			texts[i] = strings.Join(v.texts, "")
		}
		bundle.Add(arrays.Texts(path+field, texts))
	default:
		for i, v := range list {
			v.addTo(bundle, fmt.Sprintf("%s[%d]%s", path, i, field))
		}
	}
}
