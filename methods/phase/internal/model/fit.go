package model

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
)

// Fit refines an initial phase, which holds only at the followed samples, and returns the model there. The refinement
// needs few samples of each cycle, so it works on the means of several.
func Fit(ctx context.Context, x [][]float64, initial []float64, followed []bool) (*Model, error) {
	const samplesPerCycle = 48
	n := len(initial)
	stride := max(int(shortCycle(initial)/samplesPerCycle), 1)
	decimate := func(values []float64) []float64 {
		means := make([]float64, n/stride)
		for k := range means {
			means[k] = floats.Sum(values[k*stride:][:stride]) / float64(stride)
		}
		return means
	}
	decimated, kept := make([][]float64, len(x)), make([]bool, n/stride)
	for c := range x {
		decimated[c] = decimate(x[c])
	}
	for k := range kept {
		kept[k] = followed[k*stride]
	}
	m := newModel(decimated, decimate(initial), slices.Repeat([]float64{1}, len(kept)), kept)
	m.fitTemplates()
	coloured, err := m.refineWhitened(ctx)
	if err = cmp.Or(err, m.refine(ctx, reparametrisedRounds, mostRounds)); err != nil {
		return nil, err
	}
	whitened := coloured.colouredCost() < m.colouredCost()
	if whitened {
		m = coloured
	}
	if stride == 1 {
		return m, nil
	}
	spread := func(means []float64) []float64 {
		values := make([]float64, n)
		for i := range values {
			position := (float64(i) - float64(stride-1)/2) / float64(stride)
			k := min(max(int(position), 0), len(means)-2)
			values[i] = means[k] + (position-float64(k))*(means[k+1]-means[k])
		}
		return values
	}
	full := newModel(x, spread(m.Phase), spread(m.Size), followed)
	full.decimated = !whitened // the other samples would only add coloured noise
	return full, nil
}

// At returns the model of the same channels at another phase, and at a steady size.
func (m *Model) At(phase []float64) *Model {
	return newModel(m.x, phase, slices.Repeat([]float64{1}, len(phase)), m.followed)
}

// Polish refines the model on every sample, if it was fitted to fewer.
func (m *Model) Polish(ctx context.Context) error {
	const rounds = 3
	if !m.decimated {
		return nil
	}
	return m.refine(ctx, 0, rounds)
}

// shortCycle returns the length in samples that all but a tenth of the cycles reach.
func shortCycle(phase []float64) float64 {
	last := len(phase) - 1
	lengths, start := []float64{float64(last) / max(phase[last]-phase[0], 1)}, 0
	for i, turns := range phase {
		if turns >= phase[start]+1 {
			lengths, start = append(lengths, float64(i-start)), i
		}
	}
	return dsp.Quantile(0.1, lengths)
}

// weigh trusts a sample less where some channel's residual is far larger than usual for a whole turn, so that a loud
// stretch spoils only its own cycles.
func (m *Model) weigh() {
	const (
		overUsual  = 3
		negligible = 0.01 // of the cycle's own power
		sampled    = 128
	)
	n := len(m.Phase)
	power, sums, excess := make([]float64, n), make([]float64, n+1), slices.Repeat([]float64{1}, n)
	for c, level := range m.level {
		limit := leastVariance
		if clear(power); m.Templates[c] != nil {
			m.Wave(power, c)
			limit += negligible * m.Templates[c].power()
		}
		floats.Sub(power, level)
		floats.Mul(power, power)
		averageOverTurns(power, m.Phase, sums)
		var usual []float64
		for k := range min(sampled, n) {
			if i := dsp.Stratified(k, min(sampled, n), n); m.followed[i] {
				usual = append(usual, power[i])
			}
		}
		if len(usual) == 0 {
			continue
		}
		limit += overUsual * dsp.Median(usual)
		for i, p := range power {
			excess[i] = max(excess[i], p/limit)
		}
	}
	for i, e := range excess {
		m.trust[i] = 1 / e
	}
}
