package table

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// Of returns a table with a row per struct and a column per field tagged `col:"name"`. Fields tagged
// `col:"name,key"` come first and identify a row. Fields are strings, ints, floats or bools; those of embedded
// structs count too.
func Of[Row any](name, caption string, rows []Row) Table {
	fields := fieldsOf(reflect.TypeFor[Row]())
	t := Table{Name: name, Caption: caption, Rows: make([][]Cell, len(rows))}
	for _, f := range fields {
		t.Columns = append(t.Columns, f.column)
		if f.key {
			t.Keys++
		}
	}
	for i := range rows {
		row := reflect.ValueOf(&rows[i]).Elem()
		t.Rows[i] = make([]Cell, len(fields))
		for j, f := range fields {
			t.Rows[i][j] = cellOf(row.FieldByIndex(f.index))
		}
	}
	return t
}

// Decode is the inverse of Of. It ignores columns that Row has no field for. An empty cell gives a float NaN.
func Decode[Row any](t Table) ([]Row, error) {
	decode, err := Decoder[Row](t)
	if err != nil {
		return nil, err
	}
	rows := make([]Row, 0, len(t.Rows))
	for cells := range t.All() {
		rows = append(rows, decode(cells))
	}
	return rows, nil
}

// Decoder returns a function that decodes one row of t.
func Decoder[Row any](t Table) (func([]Cell) Row, error) {
	fields := fieldsOf(reflect.TypeFor[Row]())
	columns := make([]int, len(fields))
	for i, f := range fields {
		var err error
		if columns[i], err = t.Column(f.column); err != nil {
			return nil, err
		}
	}
	return func(cells []Cell) (row Row) {
		for i, f := range fields {
			setField(reflect.ValueOf(&row).Elem().FieldByIndex(f.index), cells[columns[i]])
		}
		return row
	}, nil
}

type field struct {
	column string
	key    bool
	index  []int
}

func fieldsOf(row reflect.Type) []field {
	var keys, values []field
	for _, f := range reflect.VisibleFields(row) {
		tag, ok := f.Tag.Lookup("col")
		if !ok {
			continue
		}
		if column, isKey := strings.CutSuffix(tag, ",key"); isKey {
			keys = append(keys, field{column, true, f.Index})
		} else {
			values = append(values, field{column, false, f.Index})
		}
	}
	return append(keys, values...)
}

func cellOf(v reflect.Value) Cell {
	switch {
	case v.CanFloat():
		return Number(v.Float())
	case v.CanInt():
		return Number(float64(v.Int()))
	case v.Kind() == reflect.Bool:
		return Text(strconv.FormatBool(v.Bool()))
	case v.Kind() == reflect.String:
		return Text(v.String())
	}
	panic(fmt.Sprintf("table: a %s cannot be a cell", v.Type()))
}

func setField(v reflect.Value, c Cell) {
	switch {
	case v.CanFloat():
		v.SetFloat(c.Float())
	case v.CanInt():
		v.SetInt(int64(c.number))
	case v.Kind() == reflect.Bool:
		v.SetBool(c.text == "true")
	default:
		v.SetString(c.String())
	}
}
