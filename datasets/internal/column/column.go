// Package column tells what the columns of a table are, from their names and first values, and which of them
// make the signal.
package column

import (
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
	Text      Role = "text"
	Empty     Role = "empty"
)

// Survey is a table's columns, understood.
type Survey struct {
	Roles   []Role
	Time    int   // the column that times the rows, or -1
	Counter int   // a column that counts them, or -1
	Guessed []int // columns that only their first values show to be times or counters

	table  *table.Table
	names  []name
	trends []trend
}

// Study gives every column a role.
func Study(table *table.Table) Survey {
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
