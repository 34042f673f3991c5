package recording

import (
	"math"

	"flowtopo/datasets/internal/timing"
)

// Time returns the seconds from the first sample that was read to a position, which counts samples from 0 and may lie
// between two. It follows the file's own times, so a gap counts in full. Without a rate it returns NaN.
func (r *Recording) Time(position float64) float64 {
	if r.Signal.Rate == 0 {
		return math.NaN()
	}
	if len(r.seconds) == 0 || math.IsNaN(position) {
		return position / r.Signal.Rate
	}
	i := int(min(max(position, 0), float64(len(r.seconds)-1)))
	if share := position - float64(i); share > 0 && i+1 < len(r.seconds) {
		return r.seconds[i] + share*(r.seconds[i+1]-r.seconds[i])
	}
	return r.seconds[i] + (position-float64(i))/r.Signal.Rate
}

// keepTimes turns the elapsed times into seconds. A rate that the user gave stretches them all alike.
func (r *reading) keepTimes(report timing.Report) {
	if report.Step == 0 || report.Reversed {
		return
	}
	if report.Repeats.Count > 0 && report.Backwards.Count == 0 {
		timing.Spread(r.elapsed, report.Step)
	}
	first, unit := r.elapsed[0], 1/(report.Step*r.result.Signal.Rate)
	if decimal := math.Pow10(int(math.Round(math.Log10(unit)))); math.Abs(unit/decimal-1) < sameRate {
		unit = decimal
	}
	for i, t := range r.elapsed {
		r.elapsed[i] = (t - first) * unit
	}
	r.result.seconds = r.elapsed
}
