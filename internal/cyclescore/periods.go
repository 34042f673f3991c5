package cyclescore

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"flowtopo/internal/median"
)

// Periods holds the length of the cycle at each sample, or 0 where there is no cycle. Some sample must have one.
type Periods []float64

// Period returns the median over the samples that have a cycle.
func (p Periods) Period() float64 {
	return median.Of(slices.DeleteFunc(slices.Clone(p), func(period float64) bool { return period <= 0 }))
}

// FromPhase returns the periods of an unwrapped phase in radians. Each is taken over a whole turn, since the speed may
// vary round the loop.
func FromPhase(phase []float64) Periods {
	periods := make(Periods, len(phase))
	for i := range periods {
		window := func(reach int) (from, to int) { return max(i-reach, 0), min(i+reach, len(phase)-1) }
		from, to := window(sort.Search(len(phase), func(reach int) bool {
			from, to := window(reach)
			return math.Abs(phase[to]-phase[from]) >= 2*math.Pi
		}))
		periods[i] = 2 * math.Pi * float64(to-from) / math.Abs(phase[to]-phase[from])
	}
	return periods
}

// Spans cuts the samples that have a period into turns.
func (p Periods) Spans() (spans []Span) {
	start, turn := 0.0, 0.0
	for i, period := range p {
		if period <= 0 {
			start, turn = float64(i+1), 0
		} else if turn += 1 / period; turn >= 1 {
			turn = math.Mod(turn, 1)
			end := float64(i+1) - turn*period
			spans, start = append(spans, Span{start, end}), end
		}
	}
	return spans
}

// Pairs returns the periods doubled.
func (p Periods) Pairs() []Labels {
	return []Labels{Periods(floats.ScaleTo(make([]float64, len(p)), 2, p))}
}

// Cycles takes a cycle to be right if most of its samples have a period, and it spans one turn at their mean speed.
// Recall is the share of the true turns that right cycles cover, leaving out a period at either end.
func (p Periods) Cycles(cycles []Span, tolerance float64) Score {
	edge := int(p.Period())
	verdicts, right, covered, end := make([]Verdict, len(cycles)), 0, 0.0, edge
	for c, cycle := range cycles {
		from, to := max(int(math.Round(cycle.Start)), 0), min(int(math.Round(cycle.End)), len(p))
		turns, live := p.turns(from, to)
		if 2*live > to-from && live > 0 && near(cycle.length()*turns/float64(live), 1, tolerance) {
			inner, _ := p.turns(max(from, end), min(to, len(p)-edge))
			verdicts[c], right, covered, end = Right, right+1, covered+inner, max(end, to)
		}
	}
	all, _ := p.turns(edge, len(p)-edge)
	recall := min(covered/max(all, math.SmallestNonzeroFloat64), 1) // the two sums are rounded apart
	return Score{float64(right) / float64(max(len(cycles), 1)), recall, verdicts}
}

// turns returns the cycles that pass between two samples, and how many of those samples have a period.
func (p Periods) turns(from, to int) (turns float64, live int) {
	for i := from; i < to; i++ {
		if p[i] > 0 {
			turns, live = turns+1/p[i], live+1
		}
	}
	return turns, live
}

// Returns compares each lag with the period halfway to the return. A sample is judged if its return has a period too,
// and it is not within a period of the start or two of the end.
func (p Periods) Returns(lags []int, tolerance float64) float64 {
	right, judged := 0.0, 0.0
	for i, period := range p {
		if t := float64(i); period <= 0 || t <= period || t+2*period >= float64(len(p)) || p[int(t+period)] <= 0 {
			continue
		}
		if judged++; lags[i] > 0 && near(float64(lags[i]), p[i+int(period/2)], tolerance) {
			right++
		}
	}
	return right / judged
}
