// Package model fits the model
//
//	x[c][i] = baseline[c][i] + size[i]·template[c](phase[i]) + residual[c][i]
//
// to standardised channels, from an initial phase. Phases are unwrapped and counted in turns. Every step is linear in
// the number of samples.
package model

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/phase/internal/spline"
)

const (
	leastVariance        = 1e-9 // of a standardised channel's residual, so that exact data has finite weight
	knotsPerCycle        = 4
	mostRounds           = 12
	reparametrisedRounds = 4
)

// Model is a fitted cycle.
type Model struct {
	Phase     []float64 // never falls
	Size      []float64 // of the cycle, relative to its template
	Templates []*Template

	x         [][]float64
	level     [][]float64 // x less its baseline
	followed  []bool      // whether the initial phase held at each sample
	trust     []float64   // the weight of each sample, up to 1
	variance  []float64   // of each channel's residual
	price     float64     // of the freedom in the phase and the size, in -2 log likelihood
	decimated bool        // the phase and the size were fitted to fewer samples
}

// newModel returns the model of x at a phase and a size, which it takes over.
func newModel(x [][]float64, phase, size []float64, followed []bool) *Model {
	m := &Model{
		Phase: phase, Size: size, Templates: make([]*Template, len(x)),
		x: x, followed: followed, trust: make([]float64, len(phase)), variance: make([]float64, len(x)),
	}
	sums := make([]float64, len(phase)+1)
	for _, values := range x {
		level := slices.Clone(values)
		for range 2 {
			averageOverTurns(level, phase, sums)
		}
		m.level = append(m.level, floats.SubTo(level, values, level))
	}
	m.weigh()
	m.fitTemplates()
	return m
}

// For returns the model of other channels that have the same phase and size.
func (m *Model) For(x [][]float64) *Model {
	other := newModel(x, m.Phase, m.Size, m.followed)
	other.price, other.decimated = m.price, m.decimated
	other.fitTemplates()
	return other
}

// Turns returns the number of cycles.
func (m *Model) Turns() float64 { return m.Phase[len(m.Phase)-1] - m.Phase[0] }

// Period returns the mean length of a cycle in samples.
func (m *Model) Period() float64 { return float64(len(m.Phase)-1) / max(m.Turns(), 1) }

// Wave writes the cyclic part of channel c to dst.
func (m *Model) Wave(dst []float64, c int) {
	for i, phase := range m.Phase {
		value, _ := m.Templates[c].At(phase)
		dst[i] = m.Size[i] * value
	}
}

// cost returns -2 log likelihood per value, with a charge for what was fitted. Lower is better.
func (m *Model) cost() float64 {
	n := float64(len(m.Phase))
	cost := m.price
	for c, t := range m.Templates {
		cost += n*math.Log(m.variance[c]) + harmonicCharge*float64(t.Harmonics)
	}
	return cost / (n * float64(len(m.x)))
}

// fitTemplates fits the baselines to what the old templates leave, and new templates to what the baselines leave.
func (m *Model) fitTemplates() {
	n := len(m.Phase)
	for i := 1; i < n; i++ {
		m.Phase[i] = max(m.Phase[i], m.Phase[i-1])
	}
	harmonics := max(min(int(m.Period()), n/10, mostHarmonics), 1)
	if m.Templates[0] != nil {
		used := 0
		for _, t := range m.Templates {
			used = max(used, t.Harmonics)
		}
		harmonics = min(harmonics, 2*used+8)
	}
	r := newRegression(m.Phase, m.Size, m.trust, harmonics)
	wave, sums := make([]float64, n), make([]float64, n+1)
	for c, x := range m.x {
		level := m.level[c]
		copy(level, x)
		if m.Templates[c] != nil {
			m.Wave(wave, c)
			floats.Sub(level, wave)
		}
		for range 2 {
			averageOverTurns(level, m.Phase, sums)
		}
		if m.Templates[c] != nil {
			m.continueEnds(level)
			m.keepDrift(level, m.variance[c])
		}
		floats.SubTo(level, x, level)
		m.Templates[c] = r.fit(level)
		m.Wave(wave, c)
		floats.Sub(wave, level)
		m.variance[c] = max(weightedEnergy(wave, m.trust)/float64(n), leastVariance)
	}
}

// refine alternates between the templates, the phase and the size until the fit stops improving. The first rounds also
// make the phase even.
func (m *Model) refine(ctx context.Context, first, most int) error {
	n := len(m.Phase)
	spacing := max(shortCycle(m.Phase)/knotsPerCycle, 2)
	weight, pull := make([]float64, n), make([]float64, n)
	size := spline.Near(m.Size, 2*spacing, 1, 2)
	var phase *spline.Curve
	last := math.Inf(1)
	for round := range most {
		if err := ctx.Err(); err != nil {
			return err
		}
		if round < first {
			m.reparametrise(int(spacing))
		}
		if round < max(first, 1) {
			m.weigh()
			phase = spline.Near(m.Phase, spacing, 2, 3)
			phase.Values(m.Phase)
			m.fitTemplates()
		}
		m.linearise(weight, pull, func(i int, _, slope float64) float64 { return m.Size[i] * slope })
		m.price = phase.Step(weight, pull)
		phase.Values(m.Phase)
		m.linearise(weight, pull, func(_ int, value, _ float64) float64 { return value })
		m.price += size.Step(weight, pull)
		size.Values(m.Size)
		m.fitTemplates()

		cost := m.cost()
		if round >= first && last-cost < 1e-3 {
			break
		}
		last = cost
	}
	return nil
}

// linearise gives the Gauss-Newton weight and pull of a quantity on which each sample depends by derivative.
func (m *Model) linearise(weight, pull []float64, derivative func(i int, value, slope float64) float64) {
	clear(weight)
	clear(pull)
	for c, t := range m.Templates {
		precision := 1 / m.variance[c]
		for i, y := range m.level[c] {
			value, slope := t.At(m.Phase[i])
			d := derivative(i, value, slope)
			weight[i] += precision * m.trust[i] * d * d
			pull[i] += precision * m.trust[i] * d * (y - m.Size[i]*value)
		}
	}
}

// Share returns the share of the variance about the baselines that the cycle explains.
func (m *Model) Share() float64 {
	all := 0.0
	for _, level := range m.level {
		all += weightedEnergy(level, m.trust) / float64(len(level))
	}
	return max(1-floats.Sum(m.variance)/all, 0)
}

func weightedEnergy(values, weights []float64) (sum float64) {
	for i, v := range values {
		sum += weights[i] * v * v
	}
	return sum
}

// Harmonics returns the highest order of any template.
func (m *Model) Harmonics() int {
	most := 0
	for _, t := range m.Templates {
		most = max(most, t.Harmonics)
	}
	return most
}
