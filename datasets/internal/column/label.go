package column

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

const (
	// These name a label whatever its values, since a trigger is often recorded as a voltage.
	triggerWords = "trigger triggers trig trg ttl sync"
	// These name a label only if its values are discrete.
	labelWords = "label labels class target category marker markers mark event events annotation annotations stim sti " +
		"stimulus status state flag flags button activity condition trial session subject participant patient user run " +
		"block stage mode group id uid valid validity quality accuracy digital"
	// These may name the source of a row, but a signal too.
	sourceWords = "sensor device node imu unit channel ch chan tag mac address addr source stream board lead axis " +
		"number num no nr index idx name type id"

	mostLevels = 8  // of a column that only its values show to be a label
	mostIDs    = 64 // of the sources in one file
)

// isLabelByName needs the whole name of a column that the file marks as a signal, whose values it has not seen.
func (s Survey) isLabelByName(c int) bool {
	n, t := s.names[c], s.trends[c]
	if s.marked[c] {
		return n.withoutNumbers().only(triggerWords + " " + labelWords + " channel")
	}
	discrete := t.levels <= mostIDs && (t.whole || t.levels <= 2) || t.whole && 10*(t.rising+t.falling) <= t.steps
	return !n.hasAxis() && (n.has(triggerWords) ||
		n.has(labelWords) && (discrete && (n.unit == "" || t.levels <= 2) || isTwoLevel(s.table.Columns[c].Head)) ||
		n.has(sourceWords) && n.only(sourceWords) && t.whole && t.levels <= mostLevels && 100*(t.rising+t.falling) <= t.steps)
}

// IsStepwise reports whether values stay on a few levels for long stretches, as codes do and a signal does not.
func IsStepwise(values []float64) bool {
	var levels []float64
	changes, whole := 0, true
	for i, v := range values {
		if math.IsNaN(v) || i > 0 && v == values[i-1] {
			continue
		}
		if changes++; !slices.Contains(levels, v) {
			levels, whole = append(levels, v), whole && v == math.Trunc(v)
		}
		if len(levels) > mostLevels {
			return false
		}
	}
	return len(values) >= 100 && len(levels) > 1 && 10*changes <= len(values) && (whole || len(levels) == 2)
}

// findLabels leaves a table its signal: if all its numbers look like labels, they are none.
func (s *Survey) findLabels() {
	numbers := s.with(Numbers)
	var named, stepwise []int
	varied := false
	for _, c := range numbers {
		switch n := s.names[c]; {
		case s.isLabelByName(c):
			named = append(named, c)
		case s.mayBeLabel(c) && IsStepwise(s.table.Columns[c].Head) && (n.unit == "" || s.trends[c].levels == 2):
			stepwise = append(stepwise, c)
		default:
			varied = varied || s.trends[c].levels > mostLevels
		}
	}
	if varied {
		named, s.Guessed = append(named, stepwise...), append(s.Guessed, stepwise...)
	}
	for i := 0; i < len(named) && len(named) < len(numbers); i++ {
		s.Roles[named[i]] = Label
	}
}

// MayBeLabel reports whether its values alone could make a label of column c.
func (s Survey) MayBeLabel(c int) bool { return s.within(s.Sets[s.setOf[c]].Columns).mayBeLabel(c) }

// mayBeLabel spares the axes of a sensor or a space. A bare y without an x or a z is none: it often holds a class.
func (s Survey) mayBeLabel(c int) bool {
	n := s.names[c]
	isAxis := n.hasAxis() && (len(n.words) > 1 || s.hasOtherAxis(c))
	return !s.marked[c] && !isAxis && s.use == Series
}

// IsID reports whether column c is named as one that tells recordings apart.
func (s Survey) IsID(c int) bool {
	n := s.names[c]
	return (s.Roles[c] == Label || s.Roles[c] == Text) && s.trends[c].levels <= mostIDs &&
		(n.only(sourceWords) && !n.only("name type") || n.has("subject participant patient user session trial") ||
			len(n.words) > 0 && n.words[len(n.words)-1] == "id" && !n.has("label class activity event"))
}

// Interleaver returns a column that tells several sources apart whose rows take turns, and the sources; or -1.
func (s Survey) Interleaver(set Set) (int, []string) {
	s = s.within(set.Columns)
	channels, time := s.with(Numbers), set.Time
	if len(channels) > 0 && time < 0 && s.trends[channels[0]].advances() { // a time without a name, which the sources share
		time, channels = channels[0], channels[1:]
	}
	for _, c := range s.scope[:min(len(s.scope), limit.Channels)] {
		n, role := s.names[c], s.Roles[c]
		others := slices.DeleteFunc(slices.Clone(channels[:min(len(channels), mostLevels)]), func(o int) bool { return o == c })
		named := n.only(sourceWords) || n.has("id")
		if len(others) == 0 || s.marked[c] || role != Text && (!s.trends[c].whole || role == Time) {
			continue
		}
		turns := turnsOf(s.table.Columns[c])
		if len(turns.ids) < 2 || len(turns.changes) < max(longRun/2, 2*len(turns.ids)) ||
			role != Text && !named && (c > others[0] || !s.mayBeID(c, turns)) {
			continue
		}
		if s.IsID(c) || named && turns.areCyclic() || time >= 0 && turns.shareTimes(s.table.Columns[time].Head) ||
			turns.jump(s.table, others) {
			return c, turns.usualFirst()
		}
	}
	return -1, nil
}

// mayBeID decides for whole numbers before the channels that are not named as ids. Under another name they must come
// round in a fixed order, which a signal's levels do not.
func (s Survey) mayBeID(c int, t turns) bool {
	return s.use == Series && (s.names[c].words == nil || t.areCyclic() && !s.names[c].has(counterWords))
}

// turns is how the values of a column of ids follow each other.
type turns struct {
	ids     []string
	of      []int    // each row's index in ids
	changes [][2]int // rows that differ from the row before, each with the last row that had its id
}

func turnsOf(column table.Column) (t turns) {
	last := map[string]int{}
	for i, value := range column.Head {
		id := table.Spell(value)
		if column.Kind == cell.Text {
			id = column.Words[i]
		}
		before, known := last[id]
		switch {
		case id == "" || !known && len(t.ids) == mostIDs:
			return turns{}
		case !known:
			t.ids = append(t.ids, id)
		case before < i-1:
			t.changes = append(t.changes, [2]int{i, before})
		}
		t.of, last[id] = append(t.of, slices.Index(t.ids, id)), i
	}
	return t
}

// usualFirst returns the ids, beginning with the first that is not rare, as one that was garbled is.
func (t turns) usualFirst() []string {
	counts := make([]int, len(t.ids))
	for _, id := range t.of {
		counts[id]++
	}
	most := slices.Max(counts)
	first := slices.IndexFunc(counts, func(count int) bool { return count > most/10 })
	return slices.Concat(t.ids[first:], t.ids[:first])
}

// areCyclic reports whether an id nearly always follows the same other one.
func (t turns) areCyclic() bool {
	follows, kept := map[int]int{}, 0
	for _, change := range t.changes {
		id, previous := t.of[change[0]], t.of[change[0]-1]
		if known, found := follows[id]; !found || known == previous {
			kept++
		}
		follows[id] = previous
	}
	return 10*kept >= 9*len(t.changes) && 10*len(t.changes) > len(t.of)
}

// shareTimes reports whether the time often fails to move on where the id changes, but does so for each id.
func (t turns) shareTimes(times []float64) bool {
	shared := 0
	for _, change := range t.changes {
		if i := change[0]; times[i] <= times[i-1] && times[i] > times[change[1]] {
			shared++
		}
	}
	return 3*shared > len(t.changes)
}

// jump reports whether channels are far nearer to their last value under the same id than to the row before.
func (t turns) jump(in *table.Table, channels []int) bool {
	var shares []float64
	for _, c := range channels {
		values := in.Columns[c].Head
		var own, across float64
		for _, change := range t.changes {
			if v, before := values[change[0]], values[change[0]-1]; math.IsNaN(v) != math.IsNaN(before) {
				across++ // each source fills its own columns
			} else if step := math.Abs(v - values[change[1]]); !math.IsNaN(step + before) {
				own, across = own+step, across+math.Abs(v-before)
			}
		}
		if across > 0 {
			shares = append(shares, own/across)
		}
	}
	return len(shares) > 0 && stat.Mean(shares, nil) < 1.0/3
}
