package verify

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"flowtopo/runner/table"
)

// Tolerance lets two numbers differ by Absolute plus Relative times the wanted one.
type Tolerance struct{ Relative, Absolute float64 }

func (t Tolerance) allows(got, want table.Cell) bool {
	if !got.IsNumber() || !want.IsNumber() || math.IsInf(want.Float(), 0) {
		return got == want
	}
	return math.Abs(got.Float()-want.Float()) <= t.Absolute+t.Relative*math.Abs(want.Float())
}

// compare pairs rows by their keys and columns by their names, so that the order of neither matters.
func compare(got, want table.Table, tolerance Tolerance) (cells int, differences []string) {
	want.Keys = keyWidth(want)
	places, keyLost := make([]int, len(want.Columns)), false
	for j, name := range want.Columns {
		if places[j] = slices.Index(got.Columns, name); places[j] < 0 {
			differences = append(differences, "missing column "+plain(name))
			keyLost = keyLost || j < want.Keys
		}
	}
	if keyLost {
		return 0, differences
	}
	gotKeys := keysOf(got, places[:want.Keys], want, tolerance)
	unpaired := map[string][]int{}
	for i, key := range gotKeys {
		unpaired[join(key)] = append(unpaired[join(key)], i)
	}
	paired := make([]bool, len(got.Rows))
	for _, row := range want.Rows {
		key := join(row[:want.Keys])
		if len(unpaired[key]) == 0 {
			differences = append(differences, "missing row "+name(want, row))
			continue
		}
		i := unpaired[key][0]
		unpaired[key], paired[i] = unpaired[key][1:], true
		for j, place := range places {
			if place < 0 {
				continue
			}
			if cells++; !tolerance.allows(got.Rows[i][place], row[j]) {
				differences = append(differences, fmt.Sprintf("row %s: %s is %s, want %s",
					name(want, row), plain(want.Columns[j]), show(got.Rows[i][place]), show(row[j])))
			}
		}
	}
	for i, key := range gotKeys {
		if !paired[i] {
			differences = append(differences, "unexpected row "+name(want, key))
		}
	}
	return cells, differences
}

// keyWidth returns the fewest leading columns that tell all rows apart. Result tables have their keys in front.
func keyWidth(t table.Table) int {
	for width := 1; width < len(t.Columns); width++ {
		distinct := map[string]bool{}
		for _, row := range t.Rows {
			distinct[join(row[:width])] = true
		}
		if len(distinct) == len(t.Rows) {
			return width
		}
	}
	return len(t.Columns)
}

// keysOf returns the key of each row of got, with each number replaced by want's nearest if that is within the
// tolerance: the values of a logarithmic sweep can differ in their last bits between processors.
func keysOf(got table.Table, places []int, want table.Table, tolerance Tolerance) [][]table.Cell {
	keys := make([][]table.Cell, len(got.Rows))
	for j, place := range places {
		var wanted []float64
		for _, row := range want.Rows {
			if row[j].IsNumber() {
				wanted = append(wanted, row[j].Float())
			}
		}
		slices.Sort(wanted)
		for i, row := range got.Rows {
			cell := row[place]
			if near := nearest(wanted, cell.Float()); near.IsNumber() && tolerance.allows(cell, near) {
				cell = near
			}
			keys[i] = append(keys[i], cell)
		}
	}
	return keys
}

func nearest(sorted []float64, v float64) table.Cell {
	if len(sorted) == 0 {
		return table.Cell{}
	}
	i, _ := slices.BinarySearch(sorted, v)
	if i == len(sorted) || i > 0 && v-sorted[i-1] < sorted[i]-v {
		i--
	}
	return table.Number(sorted[i])
}

func join(key []table.Cell) string {
	var text []byte
	for _, cell := range key {
		text = strconv.AppendQuote(text, cell.String())
	}
	return string(text)
}

// name returns a row's key, as in "snr_db=20 method=rips".
func name(t table.Table, row []table.Cell) string {
	parts := make([]string, t.Keys)
	for j := range parts {
		parts[j] = plain(t.Columns[j]) + "=" + plain(row[j].String())
	}
	return strings.Join(parts, " ")
}

func show(cell table.Cell) string {
	switch {
	case cell.IsNumber():
		return cell.String()
	case cell == table.Cell{}:
		return "empty"
	}
	return strconv.Quote(cell.String())
}

// plain quotes text that would break a line of output, or steer a terminal.
func plain(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
