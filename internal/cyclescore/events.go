package cyclescore

import (
	"math"

	"flowtopo/internal/median"
)

// FewestEvents leaves an interval to judge by, once the first and the last are set aside.
const FewestEvents = 5

// Events are the rising times of something that happens once in each cycle, such as a heel strike.
type Events []float64

// Period returns the median interval.
func (e Events) Period() float64 {
	intervals := make([]float64, len(e)-1)
	for k := range intervals {
		intervals[k] = e[k+1] - e[k]
	}
	return median.Of(intervals)
}

// Spans returns the intervals.
func (e Events) Spans() []Span {
	spans := make([]Span, len(e)-1)
	for k := range spans {
		spans[k] = Span{e[k], e[k+1]}
	}
	return spans
}

// Pairs returns the odd events and the even ones, if there are enough.
func (e Events) Pairs() []Labels {
	if len(e) < 2*FewestEvents {
		return nil
	}
	var halves [2]Events
	for k, at := range e {
		halves[k%2] = append(halves[k%2], at)
	}
	return []Labels{halves[1], halves[0]}
}

// Cycles matches cycles one to one with the intervals that they cover most of. A detector may start its cycles at any
// point of the wave, so all are first moved by the offset, within a period either way, that scores best. The first and
// last intervals, and a period beyond them, are not judged.
func (e Events) Cycles(cycles []Span, tolerance float64) Score {
	const steps = 40 // of the offset in a period
	period, best := e.Period(), Score{}
	for step := -steps; step <= steps; step++ {
		if s := e.match(cycles, period*float64(step)/steps, period, tolerance); best.Verdicts == nil || s.F1() > best.F1() {
			best = s
		}
	}
	return best
}

func (e Events) match(cycles []Span, offset, period, tolerance float64) Score {
	verdicts, last := make([]Verdict, len(cycles)), len(e)-1
	judged, hits, k, taken := 0, 0, 0, 0
	for c, cycle := range cycles {
		start, end := cycle.Start+offset, cycle.End+offset
		middle := (start + end) / 2
		if e[0]-period < middle && middle < e[1] || e[last-1] <= middle && middle < e[last]+period {
			verdicts[c] = Unjudged
			continue
		}
		judged++
		for k < last-1 && e[k+1] <= middle {
			k++
		}
		interval := e[k+1] - e[k]
		if k > taken && k < last-1 && min(end, e[k+1])-max(start, e[k]) > interval/2 && near(cycle.length(), interval, tolerance) {
			verdicts[c], hits, taken = Right, hits+1, k
		}
	}
	return Score{float64(hits) / float64(max(judged, 1)), float64(hits) / float64(last-2), verdicts}
}

// Returns takes a lag to be right if it is the present interval, the next, or their blend by the phase.
func (e Events) Returns(lags []int, tolerance float64) float64 {
	right, judged := 0.0, 0.0
	for k := 1; k < len(e)-3; k++ {
		present, next := e[k+1]-e[k], e[k+2]-e[k+1]
		for i := max(int(math.Ceil(e[k])), 0); float64(i) < e[k+1] && i < len(lags); i++ {
			lag, blend := float64(lags[i]), present+(next-present)*(float64(i)-e[k])/present
			if judged++; near(lag, present, tolerance) || near(lag, next, tolerance) || near(lag, blend, tolerance) {
				right++
			}
		}
	}
	return right / judged
}
