package rhythm

import (
	"math"
	"sort"

	"flowtopo/methods/internal/dsp"
)

// Phase returns the phase of each of so many samples, in turns, which is whole at the marks. Across a break in the
// rhythm it makes as many turns as there is time for.
//
// Near a mark it advances at the usual speed, and the middle of a cycle takes up the difference: a premature beat
// comes after a shorter rest, but is no narrower.
func (c Candidate) Phase(samples int) []float64 {
	const held, reach = 0.3, 3 // of a cycle, on either side of a mark; marks on either side that tell the usual speed
	usual := func(k int) float64 {
		var intervals []float64
		for j := max(k-reach+1, 1); j < min(k+reach+1, len(c.marks)); j++ {
			if c.marks[j].linked {
				intervals = append(intervals, c.marks[j].at-c.marks[j-1].at)
			}
		}
		if len(intervals) == 0 {
			return c.clock.points
		}
		return dsp.Median(intervals)
	}
	// The knots are positions on the clock, so the phase follows a drifting one between the marks and beyond them.
	beyond, interval, turn := float64(len(c.clock.times)+1), usual(0), 0.0
	knots, turns := []float64{c.marks[0].at - beyond, c.marks[0].at}, []float64{-beyond / interval, 0}
	for k := 1; k < len(c.marks); k++ {
		from, to, next, step := c.marks[k-1].at, c.marks[k].at, usual(k), 1.0
		if !c.marks[k].linked {
			step = max(math.Round(2*(to-from)/(interval+next)), 1)
		}
		hold := held * min(to-from, interval, next)
		knots, turns = append(knots, from+hold, to-hold, to), append(turns, turn+hold/interval, turn+step-hold/next, turn+step)
		interval, turn = next, turn+step
	}
	knots, turns = append(knots, knots[len(knots)-1]+beyond), append(turns, turn+beyond/interval)

	phase, times, point, knot := make([]float64, samples), c.clock.times, 1, 1
	for i := range phase {
		for point < len(times)-1 && times[point] < float64(i) {
			point++
		}
		position := float64(point) - (times[point]-float64(i))/max(times[point]-times[point-1], 1e-9)
		for knot < len(knots)-1 && knots[knot] < position {
			knot++
		}
		phase[i] = turns[knot] - (turns[knot]-turns[knot-1])*(knots[knot]-position)/(knots[knot]-knots[knot-1])
	}
	return phase
}

// Confidence returns, for each sample of the candidate's phase, the confidence of its cycle, or 0 outside the likely
// ones. A run of cycles reaches half a turn beyond its outer marks, or to the end of the signal if no other mark could
// have been seen before that. A break in the rhythm keeps at least one sample.
func (c Candidate) Confidence(phase []float64) []float64 {
	const beyondMark, unseen = 0.5, 1.3 // turns
	confidence, cycles, last := make([]float64, len(phase)), c.Likely(), len(phase)-1
	for k, cycle := range cycles {
		from, to := int(math.Ceil(cycle.Start)), min(int(math.Ceil(cycle.End)), len(phase))
		start, end := dsp.Interpolate(phase, cycle.Start), dsp.Interpolate(phase, cycle.End)
		switch {
		case k == 0 && start-phase[0] < unseen:
			from = 0
		case k == 0 || cycles[k-1].End != cycle.Start:
			from = min(from, sort.SearchFloat64s(phase, start-beyondMark)+1)
			confidence[max(from-1, 0)] = 0
		}
		switch {
		case k == len(cycles)-1 && phase[last]-end < unseen:
			to = len(phase)
		case k == len(cycles)-1 || cycles[k+1].Start != cycle.End:
			to = sort.SearchFloat64s(phase, end+beyondMark)
		}
		for i := from; i < to; i++ {
			confidence[i] = cycle.Confidence
		}
	}
	return confidence
}
