package model

import (
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// continueEnds continues a baseline in a straight line through the first and the last turn, where its window does
// not fit.
func (m *Model) continueEnds(baseline []float64) {
	const fewestTurns = 5
	if m.Turns() < fewestTurns {
		return
	}
	last := len(baseline) - 1
	at := func(phase float64) int { return sort.SearchFloat64s(m.Phase, phase) }
	line := func(from, to, near, far int) {
		slope := (baseline[far] - baseline[near]) / float64(far-near)
		for i := from; i < to && far != near; i++ {
			baseline[i] = baseline[near] + slope*float64(i-near)
		}
	}
	first, end := at(m.Phase[0]+1), at(m.Phase[last]-1)
	line(0, first, first, at(m.Phase[0]+2))
	line(end, last+1, end, at(m.Phase[last]-2))
}

// keepDrift shrinks a baseline towards its mean by as much as noise of the given variance would explain.
func (m *Model) keepDrift(baseline []float64, variance float64) {
	const freedomPerTurn, margin = 2.0 / 3, 2 // the first is that of a triangular window two turns wide
	mean, drift := stat.PopMeanVariance(baseline, nil)
	chance := margin * freedomPerTurn * variance / m.Period()
	keep := 1 - chance/max(drift, chance)
	for i, v := range baseline {
		baseline[i] = mean + keep*(v-mean)
	}
}

// averageOverTurns replaces each value by the mean over a turn, centred as far as the ends allow.
func averageOverTurns(values, phase, sums []float64) {
	n := len(values)
	floats.CumSum(sums[1:], values)
	from, to := 0, 0
	for i := range values {
		start := max(min(phase[i]-0.5, phase[n-1]-1), phase[0])
		for from < i && phase[from] < start {
			from++
		}
		for to < n && (to <= i || phase[to] < start+1) {
			to++
		}
		values[i] = (sums[to] - sums[from]) / float64(to-from)
	}
}

// Drift returns what is slower than the cycle in a channel without its wave. It averages twice over a turn, and then
// does so again with what that has missed (Tukey's twicing).
func (m *Model) Drift(rest []float64) []float64 {
	drift, slow, sums := make([]float64, len(rest)), make([]float64, len(rest)), make([]float64, len(rest)+1)
	for range 2 {
		floats.SubTo(slow, rest, drift)
		averageOverTurns(slow, m.Phase, sums)
		averageOverTurns(slow, m.Phase, sums)
		floats.Add(drift, slow)
	}
	return drift
}
