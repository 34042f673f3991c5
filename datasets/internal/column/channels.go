package column

import (
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
)

// Choice is the columns of a set to take unless the user names some.
type Choice struct {
	Set     int
	Columns []int
	Reason  string
	Clue    Clue
}

// Clue is how much a file says of its channels.
type Clue uint8

// The clues.
const (
	Singled Clue = iota // it marks or names them among its other numbers
	Rest                // they are the numbers that have no other role
	Blind               // they are the first three of those
)

// Choose returns the channels of the set that has the most values. Those that the file marks as signals come first.
func (s Survey) Choose() (best Choice) {
	most := -1.0
	for i, set := range s.Sets {
		columns, reason, clue := s.within(set.Columns).channels(set.Time)
		values := float64(len(columns) * max(s.table.Groups[set.Group].Rows, 1))
		if set.OwnTime { // its rows are not counted yet
			values = float64(len(columns)) * set.Rate
		}
		if len(columns) > 0 && s.table.Signals != nil && !s.marked[columns[0]] {
			values = 0
		}
		if values > most || len(best.Columns) == 0 {
			best, most = Choice{i, columns, reason, clue}, values
		}
	}
	return best
}

// All returns the columns of numbers in a set, but for its times and counters. Where the rows may be points, only a
// name makes a column one of those.
func (s Survey) All(set Set) []int {
	named := slices.ContainsFunc(set.Columns, func(c int) bool { return s.table.Columns[c].Heading != "" })
	return slices.DeleteFunc(s.within(set.Columns).ofKind(cell.Number), func(c int) bool {
		doubted := (s.use != Series || s.Scattered) && slices.Contains(s.Guessed, c) && named == (s.table.Columns[c].Heading != "")
		return (s.Roles[c] == Time || s.Roles[c] == Counter) && !doubted
	})
}

func (s Survey) channels(time int) (columns []int, reason string, clue Clue) {
	numbers := s.with(Numbers)
	named := slices.DeleteFunc(slices.Clone(numbers), func(c int) bool { return s.table.Columns[c].Heading == "" })
	if marked := slices.DeleteFunc(slices.Clone(numbers), func(c int) bool { return !s.marked[c] }); len(marked) > 0 {
		return marked, "the file marks them as its signals", Singled
	}
	for _, isAccelerometer := range []func(name) bool{
		name.isAcceleration,
		func(n name) bool {
			return accelerationUnit().MatchString(n.unit) && !n.has("mag magnetometer magnetic")
		},
	} {
		if axes := s.axes(numbers, isAccelerometer); axes != nil {
			return axes, "the accelerometer's x, y and z", Singled
		}
	}
	if axes := s.axes(numbers, func(n name) bool { return n.only("x y z axis") }); axes != nil && s.isSensor(named, time) {
		return axes, "the sensor's x, y and z", Singled
	}
	switch {
	case len(named) > 0:
		return named, "every named column of numbers that is no time, counter, label or magnitude", Rest
	case len(numbers) > 3 && !s.isCloud():
		return numbers[:3], "the first three that are no time, counter, label or magnitude", Blind
	}
	return numbers, "every column of numbers that is no time, counter, label or magnitude", Rest
}

// axes returns the first x, y and z that have the rest of their names in common.
func (s Survey) axes(numbers []int, accept func(name) bool) []int {
	groups := map[string][]int{}
	for _, c := range numbers {
		axis, rest := s.names[c].axis()
		if axis < 0 || !accept(s.names[c]) {
			continue
		}
		if groups[rest] == nil {
			groups[rest] = []int{-1, -1, -1}
		}
		if groups[rest][axis] < 0 {
			groups[rest][axis] = c
		}
		if !slices.Contains(groups[rest], -1) {
			return groups[rest]
		}
	}
	return nil
}

// isSensor reports whether a bare x, y and z are the whole signal, rather than three coordinates of more.
func (s Survey) isSensor(named []int, time int) bool {
	letters := 0
	for _, c := range named {
		if words := s.names[c].words; len(words) == 1 && len(words[0]) == 1 {
			letters++
		}
	}
	return len(named) == 3 || letters <= 3 && (time >= 0 || strings.Contains(strings.ToLower(s.table.Subject), "accel"))
}
