// Package column tells what the columns of a table are, from their names and first values, and which of them
// make the signal.
package column

import (
	"cmp"
	"slices"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/table"
)

// Role is what a column holds.
type Role string

// The roles.
const (
	Numbers   Role = "numbers"
	Time      Role = "time"
	Counter   Role = "counter"
	Magnitude Role = "magnitude"
	Label     Role = "label"
	Text      Role = "text"
	Empty     Role = "empty"
)

// Survey is a table's columns, understood.
type Survey struct {
	Roles       []Role
	Sets        []Set // at least one
	Guessed     []int // columns that only their first values show to be times, counters or labels
	Coordinates []int // columns that rise as a time does, but were kept as numbers
	Scattered   bool  // the rows look like points in no order

	table  *table.Table
	use    Use
	scope  []int // the columns under study
	marked []bool
	setOf  []int
	names  []name
	trends []trend
}

// Study gives every column a role. The rows have been chosen by the value of column id, unless that is -1.
func Study(t *table.Table, use Use, id int) Survey {
	n := len(t.Columns)
	s := Survey{table: t, use: use, Roles: make([]Role, n), marked: make([]bool, n), setOf: make([]int, n)}
	for c, column := range t.Columns {
		s.names, s.trends = append(s.names, parseName(column.Heading, column.Unit)), append(s.trends, trendOf(column.Head))
		if c == id {
			s.Roles[c] = Label
		}
	}
	for _, c := range t.Signals {
		s.marked[c] = true
	}
	for group, columns := range t.ByGroup() {
		s.scope = columns
		s.assignRoles()
		for _, set := range s.sets(group) {
			for _, c := range set.Columns {
				s.setOf[c] = len(s.Sets)
			}
			s.Sets = append(s.Sets, set)
		}
	}
	return s
}

// assignRoles studies the columns of one group.
func (s *Survey) assignRoles() {
	// If every column is a ramp, being one means nothing.
	varied := slices.DeleteFunc(slices.Clone(s.scope), func(c int) bool {
		return s.trends[c].steps == 0 || s.trends[c].ticks()
	})
	s.Scattered = s.areScattered(varied)
	for _, c := range s.scope {
		role := cmp.Or(s.Roles[c], s.roleByName(c))
		if role == Numbers && len(varied) > 0 && !s.marked[c] {
			if role = s.roleByValues(c); role != Numbers && !s.trends[c].counts() && s.isCoordinate(c) {
				role, s.Coordinates = Numbers, append(s.Coordinates, c)
			} else if role != Numbers {
				s.Guessed = append(s.Guessed, c)
			}
		}
		s.Roles[c] = role
	}
	s.findMagnitudes()
	s.findLabels()
	s.findSignalsCalledTime()
	time := s.bestTime()
	for _, c := range s.with(Numbers) {
		if c < time && s.isNumberOfSubject(c) {
			s.Roles[c] = Label
		}
	}
}

// findSignalsCalledTime overrules a name that leaves no signal, or that belongs to values which swing round zero, as
// drive_end_time does beside a spectrum. A lone column is the signal unless its name and its values both deny it.
func (s *Survey) findSignalsCalledTime() {
	alone := s.with(Numbers) == nil
	for _, c := range s.ofKind(cell.Number) {
		n, t := s.names[c], s.trends[c]
		swings := 5*min(t.rising, t.falling) > t.steps && len(n.words) > 1
		if len(s.scope) == 1 && (!n.matches(timeWord) || !t.advances()) || s.Roles[c] == Time && swings && (alone || t.least < 0) {
			s.Roles[c] = Numbers
		}
	}
}

func (s Survey) within(columns []int) Survey {
	s.scope = columns
	return s
}

func (s Survey) with(role Role) (columns []int) {
	for _, c := range s.scope {
		if s.Roles[c] == role {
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
	case kind == cell.Blank, kind == cell.Missing:
		return Empty
	case s.marked[c]:
		return Numbers
	case kind == cell.Date, named && (kind == cell.Number || len(n.words) == 1):
		return Time
	case kind == cell.Text:
		return Text
	case n.only(calendarWords) && (seldomFalls || n.has("dt")), s.copiesTime(c),
		t.advances() && !cell.IsUnit(n.unit) && (n.only(clockWords) || n.has(clockWords) && !n.hasAxis() && t.ticks()),
		t.advances() && (cell.Seconds(n.unit) > 0 || t.epochUnit() > 0 && 2*t.rising > t.steps):
		return Time
	case t.whole && (seldomFalls || t.wraps()) && (n.has(counterWords) || n.only("n i")) && !n.hasAxis() &&
		(t.levels > mostIDs || t.counts() || !s.isLabelByName(c)):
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
	case t.ticks() && (n.words == nil || !t.whole || t.climbs()) && (s.comesFirst() || s.beginsPair(c)):
		return Time
	case t.climbs():
		return Counter
	case t.hasStairs() && s.use == Series && s.comesFirst() && t.whole:
		return Counter
	case t.hasStairs() && s.use == Series && s.comesFirst():
		return Time
	}
	return Numbers
}

// comesFirst reports whether no time and no signal stands before the column whose role is sought.
func (s Survey) comesFirst() bool {
	return s.with(Time) == nil && !slices.ContainsFunc(s.with(Numbers), func(c int) bool { return !s.isNumberOfSubject(c) })
}

// beginsPair reports whether column c repeats the layout of a time and a channel that stand before it.
func (s Survey) beginsPair(c int) bool {
	times := s.with(Time)
	return len(times) > 0 && c > times[len(times)-1]+1 && c < s.scope[len(s.scope)-1] && s.trends[c].steps >= longRun &&
		s.trends[c].first == s.trends[times[0]].first && !s.trends[c+1].ticks()
}

// isNumberOfSubject reports whether a column could be a subject's or a device's number.
func (s Survey) isNumberOfSubject(c int) bool {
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
	return slices.ContainsFunc(s.scope, func(c int) bool {
		other, otherRest := s.names[c].axis()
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
			!s.names[c].hasAxis() && !s.isCloud() &&
				(fits(c, numbers[max(i-3, 0):i]) || fits(c, numbers[i+1:min(i+4, len(numbers))])) {
			s.Roles[c] = Magnitude
		}
	}
}
