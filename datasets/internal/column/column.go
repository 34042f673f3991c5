// Package column tells what the columns of a table are, from their names and first values, and which of them
// make the signal.
package column

import (
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/grid"
)

// Role is what a column holds.
type Role string

// The roles.
const (
	Numbers   Role = "numbers"
	Time      Role = "time"
	Counter   Role = "counter"
	Magnitude Role = "magnitude"
	Text      Role = "text"
	Empty     Role = "empty"
)

// Survey is a table's columns, understood.
type Survey struct {
	Roles   []Role
	Time    int   // the column that times the rows, or -1
	Counter int   // a column that counts them, or -1
	Guessed []int // columns that only their first values show to be times or counters

	table  *grid.Table
	names  []name
	trends []trend
}

// Study gives every column a role.
func Study(table *grid.Table) Survey {
	s := Survey{table: table, Time: -1, Counter: -1}
	for _, c := range table.Columns {
		s.names, s.trends = append(s.names, parseName(c.Heading, c.Unit)), append(s.trends, trendOf(c.Head))
	}
	// If every column is a ramp, being one means nothing.
	varied := slices.ContainsFunc(s.trends, func(t trend) bool { return t.steps > 0 && !t.ticks() })
	for c := range table.Columns {
		role := s.roleByName(c)
		if role == Numbers && varied && !slices.Contains(table.Signals, c) {
			if role = s.roleByValues(c); role != Numbers {
				s.Guessed = append(s.Guessed, c)
			}
		}
		s.Roles = append(s.Roles, role)
	}
	s.findMagnitudes()
	if len(table.Columns) == 1 && table.Columns[0].Kind == cell.Number &&
		(!s.names[0].matches(timeWord) || !s.trends[0].advances()) {
		s.Roles[0], s.Guessed = Numbers, nil // a lone column is the signal, unless its name and its values both deny it
	}
	for _, c := range s.with(Time) {
		if (s.Time < 0 || s.timeMerit(c) > s.timeMerit(s.Time)) && s.timeMerit(c) > 0 {
			s.Time = c
		}
	}
	for _, c := range s.with(Numbers) {
		if c < s.Time && s.isLabel(c) {
			s.Roles[c] = Counter
		}
	}
	for _, c := range slices.Backward(s.with(Counter)) {
		if s.trends[c].counts() {
			s.Counter = c
		}
	}
	return s
}

func (s Survey) with(role Role) (columns []int) {
	for c, r := range s.Roles {
		if r == role {
			columns = append(columns, c)
		}
	}
	return columns
}

// roleByName asks the values only to confirm a name. It knows the roles of the columns before c.
func (s Survey) roleByName(c int) Role {
	n, t, kind := s.names[c], s.trends[c], s.table.Columns[c].Kind
	named, seldomFalls := n.matches(timeWord) && !n.has("zone"), 5*t.falling <= t.rising
	switch {
	case slices.Contains(s.table.Signals, c):
		return Numbers
	case kind == cell.Blank, kind == cell.Missing:
		return Empty
	case kind == cell.Date, named && (kind == cell.Number || len(n.words) == 1):
		return Time
	case kind == cell.Text:
		return Text
	case n.only(calendarWords) && (seldomFalls || n.has("dt")), s.copiesTime(c),
		t.advances() && (n.only(clockWords) || n.has(clockWords) && !n.hasAxis() && t.ticks()),
		t.advances() && (cell.Seconds(n.unit) > 0 || t.epochUnit() > 0 && 2*t.rising > t.steps):
		return Time
	case t.whole && seldomFalls && (n.has(counterWords) || n.only("n i")) && !n.hasAxis():
		return Counter
	}
	return Numbers
}

// roleByValues needs a long run to overrule a name.
func (s Survey) roleByValues(c int) Role {
	n, t := s.names[c], s.trends[c]
	switch {
	case n.words != nil && t.steps < longRun, n.hasAxis() && s.hasOtherAxis(c):
	case t.counts():
		return Counter
	case t.ticks() && (n.words == nil || !t.whole || t.climbs()) && s.comesFirst():
		return Time
	case t.climbs():
		return Counter
	}
	return Numbers
}

// comesFirst reports whether no time and no signal stands before the column whose role is sought.
func (s Survey) comesFirst() bool {
	return s.with(Time) == nil && !slices.ContainsFunc(s.with(Numbers), func(c int) bool { return !s.isLabel(c) })
}

// isLabel reports whether a column could be a subject's or a device's number.
func (s Survey) isLabel(c int) bool {
	t := s.trends[c]
	return s.names[c].words == nil && t.whole && t.rising+t.falling == 0
}

// copiesTime finds the times that some programs repeat beside each channel.
func (s Survey) copiesTime(c int) bool {
	return s.trends[c].ticks() && slices.ContainsFunc(s.with(Time), func(time int) bool {
		return slices.Equal(s.table.Columns[c].Head, s.table.Columns[time].Head)
	})
}

// hasOtherAxis reports whether column c is one coordinate of several, and so no time, however it moves.
func (s Survey) hasOtherAxis(c int) bool {
	axis, rest := s.names[c].axis()
	return slices.ContainsFunc(s.names, func(n name) bool {
		other, otherRest := n.axis()
		return other >= 0 && other != axis && otherRest == rest
	})
}

func (s Survey) findMagnitudes() {
	numbers := s.with(Numbers)
	if s.table.Signals != nil {
		return
	}
	fits := func(c int, parts []int) bool {
		head := func(c int) []float64 { return s.table.Columns[c].Head }
		return len(parts) == 3 && !slices.ContainsFunc(parts, func(p int) bool { return s.Roles[p] != Numbers }) &&
			isNorm(head(c), head(parts[0]), head(parts[1]), head(parts[2]))
	}
	others := len(slices.DeleteFunc(slices.Clone(numbers), func(c int) bool { return s.names[c].isMagnitude(len(numbers)) }))
	for i, c := range slices.Backward(numbers) {
		if s.names[c].isMagnitude(others) ||
			!s.names[c].hasAxis() && (fits(c, numbers[max(i-3, 0):i]) || fits(c, numbers[i+1:min(i+4, len(numbers))])) {
			s.Roles[c] = Magnitude
		}
	}
}

// timeMerit ranks the time columns: first by whether every row has a time of its own, then by a certain unit.
// Parts of a date, and durations, have none.
func (s Survey) timeMerit(c int) int {
	t, kind := s.trends[c], s.table.Columns[c].Kind
	var merit int
	switch {
	case s.names[c].only(calendarWords) && (t.falling > 0 || 2*t.rising <= t.steps):
		return 0
	case kind == cell.Text:
		return 1
	case 10*t.rising >= 9*t.steps, 10*t.falling >= 9*t.steps:
		merit = 6
	case t.rising >= 3*t.falling && t.rising > 0:
		merit = 4
	case t.rising+t.falling == 0 || len(s.names[c].words) == 1:
		merit = 2
	default:
		return 0
	}
	if _, certain := s.TimeUnit(c); certain {
		merit++
	}
	return merit
}

// TimeUnit returns the seconds in one unit of time column c, and whether the file shows that.
func (s Survey) TimeUnit(c int) (seconds float64, certain bool) {
	const day = 86_400
	n, t := s.names[c], s.trends[c]
	spreadsheetDate := t.first > 20_000 && t.first < 80_000
	switch {
	case s.table.Columns[c].Kind == cell.Date:
		return 1, true
	case n.seconds() > 0 && (n.unit != "" || t.epochUnit() == 0 || n.seconds() < 1):
		return n.seconds(), true
	case t.epochUnit() > 0:
		return t.epochUnit(), true
	case spreadsheetDate && n.has("date datum datetime"):
		return day, true
	case spreadsheetDate && t.median > 0 && t.median < 1e-4:
		return day, false
	case t.median >= 1e6:
		return 1e-9, false
	case t.median >= 1000:
		return 1e-6, false
	case t.median >= 2:
		return 1e-3, false
	}
	return 1, t.median < 1
}

// Channels returns the columns to take unless the user names some, and why. Blind is true if the file gives no clue.
func (s Survey) Channels() (columns []int, reason string, blind bool) {
	numbers := s.with(Numbers)
	named := slices.DeleteFunc(slices.Clone(numbers), func(c int) bool { return s.table.Columns[c].Heading == "" })
	if s.table.Signals != nil {
		return s.table.Signals, "the file marks them as its signals", false
	}
	for _, isAccelerometer := range []func(name) bool{
		name.isAcceleration,
		func(n name) bool {
			return accelerationUnit().MatchString(n.unit) && !n.has("mag magnetometer magnetic")
		},
	} {
		if axes := s.axes(numbers, isAccelerometer); axes != nil {
			return axes, "the accelerometer's x, y and z", false
		}
	}
	if axes := s.axes(numbers, func(n name) bool { return n.only("x y z axis") }); axes != nil && s.isSensor(named) {
		return axes, "the sensor's x, y and z", false
	}
	switch {
	case len(named) > 0:
		return named, "every named column of numbers that is no time, counter or magnitude", false
	case len(numbers) > 3:
		return numbers[:3], "the first three that are no time, counter or magnitude", true
	}
	return numbers, "every column of numbers that is no time, counter or magnitude", false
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
func (s Survey) isSensor(named []int) bool {
	letters := 0
	for _, c := range named {
		if words := s.names[c].words; len(words) == 1 && len(words[0]) == 1 {
			letters++
		}
	}
	return len(named) == 3 || letters <= 3 && (s.Time >= 0 || strings.Contains(strings.ToLower(s.table.Subject), "accel"))
}
