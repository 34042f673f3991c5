package column

import (
	"math"
	"slices"

	"flowtopo/datasets/internal/limit"
)

// Set is the columns that were sampled together. Only those of one set can be channels of one signal.
type Set struct {
	Columns []int
	Group   int     // of the table
	Time    int     // the column that times the rows, or -1
	Counter int     // a column that counts them, or -1
	Rate    float64 // as the file states it, or else as its first times suggest; 0 if unknown
	OwnTime bool    // other sets lie in the same rows, with times of their own
}

// SetOf returns the index of a column's set.
func (s Survey) SetOf(c int) int { return s.setOf[c] }

// sets divides the columns of a group by their clocks.
func (s Survey) sets(group int) []Set {
	whole := s.newSet(group)
	owners := s.owners()
	var sets []Set
	for _, c := range s.scope {
		if owners == nil {
			break
		}
		i := slices.IndexFunc(sets, func(set Set) bool { return s.keepPace(set.Time, owners[c]) })
		if i < 0 {
			i, sets = len(sets), append(sets, Set{Time: owners[c]})
		}
		sets[i].Columns = append(sets[i].Columns, c)
	}
	if len(sets) < 2 {
		return []Set{whole}
	}
	for i, set := range sets {
		sets[i] = s.within(set.Columns).newSet(group)
		sets[i].Rate, sets[i].OwnTime = s.rateOf(sets[i].Time), true
	}
	return sets
}

func (s Survey) newSet(group int) Set {
	set := Set{Columns: s.scope, Group: group, Time: s.bestTime(), Counter: -1, Rate: s.table.Groups[group].Rate}
	for _, c := range slices.Backward(s.with(Counter)) {
		if s.trends[c].counts() {
			set.Counter = c
		}
	}
	if set.Rate == 0 && set.Time >= 0 {
		set.Rate = s.rateOf(set.Time)
	}
	return set
}

func (s Survey) rateOf(time int) float64 {
	if unit, _ := s.TimeUnit(time); s.trends[time].rising > 0 {
		return 1 / (unit * s.trends[time].pace)
	}
	return 0
}

// owners returns each column's clock, or nil unless several clocks have channels. A channel belongs to the clock that
// has its name, as emg to time_emg, or else to the one before it; to the one after it if the clocks end the row.
func (s Survey) owners() map[int]int {
	clocks := slices.DeleteFunc(s.with(Time), func(c int) bool {
		t := s.trends[c]
		return t.rising < 3 || t.falling > 1 || s.timeMerit(c) == 0
	})
	channels := s.with(Numbers)
	if len(clocks) < 2 || len(clocks) > limit.Channels || len(channels) == 0 {
		return nil
	}
	after := channels[0] < clocks[0] && channels[len(channels)-1] < clocks[len(clocks)-1]
	owners, used := map[int]int{}, map[int]bool{}
	for _, c := range s.scope {
		i, isClock := slices.BinarySearch(clocks, c)
		if !isClock && !after {
			i--
		}
		owners[c] = clocks[min(max(i, 0), len(clocks)-1)]
		if named := slices.IndexFunc(clocks, func(t int) bool { return s.names[t].times(s.names[c]) }); named >= 0 && !isClock {
			owners[c] = clocks[named]
		}
		used[owners[c]] = used[owners[c]] || s.Roles[c] == Numbers
	}
	for _, c := range s.scope {
		if !used[owners[c]] { // a second spelling of a time, such as a date beside the seconds
			owners[c] = owners[channels[0]]
		}
	}
	return owners
}

// keepPace reports whether two clocks have one rate. Where a unit is a guess, they may differ by a power of a thousand.
func (s Survey) keepPace(a, b int) bool {
	_, knownA := s.TimeUnit(a)
	_, knownB := s.TimeUnit(b)
	apart := math.Log10(s.rateOf(a) / s.rateOf(b))
	if !knownA || !knownB {
		apart = math.Remainder(apart, 3)
	}
	return a == b || math.Abs(apart) < math.Log10(1.02)
}
