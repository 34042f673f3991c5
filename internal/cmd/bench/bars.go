package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// bar is a dimension, a birth and a death.
type bar [3]float64

// parseBars reads the lines that start with a dimension, a birth and a death, parted by commas, and skips the first.
func parseBars(text string) ([]bar, error) {
	var bars []bar
	_, text, _ = strings.Cut(text, "\n")
	for line := range strings.Lines(text) {
		var b bar
		cells := append(strings.Split(strings.TrimSpace(line), ","), "", "")
		for k := range b {
			var err error
			if b[k], err = strconv.ParseFloat(cells[k], 64); err != nil {
				return nil, fmt.Errorf("%q is not a bar", line)
			}
		}
		bars = append(bars, b)
	}
	return bars, nil
}

func parseRipser(text string) ([]bar, error) {
	rows, dim := []string{"dim,birth,death\n"}, ""
	for line := range strings.Lines(text) {
		if rest, found := strings.CutPrefix(line, "persistence intervals in dim "); found {
			dim = rest[:1]
		} else if rest, found := strings.CutPrefix(line, " ["); found {
			rows = append(rows, dim+","+strings.NewReplacer(" )", "inf", ")", "").Replace(rest))
		}
	}
	return parseBars(strings.Join(rows, ""))
}

// asRipserPrints rounds bars as Ripser does: to float32, where the shortest vanish, and then to six digits.
func asRipserPrints(bars []bar) []bar {
	var rounded []bar
	for _, b := range bars {
		if float32(b[1]) < float32(b[2]) {
			for k := range b {
				b[k], _ = strconv.ParseFloat(strconv.FormatFloat(float64(float32(b[k])), 'g', 6, 64), 64)
			}
			rounded = append(rounded, b)
		}
	}
	return rounded
}

// checkEqual returns an error unless the two lists hold exactly the same bars.
func checkEqual(ours, theirs []bar) error {
	order := func(a, b bar) int { return slices.Compare(a[:], b[:]) }
	ours, theirs = slices.SortedFunc(slices.Values(ours), order), slices.SortedFunc(slices.Values(theirs), order)
	for i := range min(len(ours), len(theirs)) {
		if ours[i] != theirs[i] {
			return fmt.Errorf("flowtopo has the bar %v where the peer has %v", ours[i], theirs[i])
		}
	}
	if len(ours) != len(theirs) {
		return fmt.Errorf("flowtopo has %d bars and the peer %d", len(ours), len(theirs))
	}
	return nil
}
