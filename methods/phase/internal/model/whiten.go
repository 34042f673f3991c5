package model

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/internal/dsp"
)

// A fit that takes the residual for white bends its phase and size to follow coloured noise. So the model is also
// fitted to channels that an autoregression has whitened (Cochrane and Orcutt 1949), and the likelier fit stands.

// rest returns channel c without its wave, about its mean.
func (m *Model) rest(c int) []float64 {
	rest := make([]float64, len(m.Phase))
	m.Wave(rest, c)
	floats.SubTo(rest, m.x[c], rest)
	floats.AddConst(-stat.Mean(rest, nil), rest)
	return rest
}

// refineWhitened returns the model refined on channels whose present residual is whitened.
func (m *Model) refineWhitened(ctx context.Context) (*Model, error) {
	white := make([][]float64, len(m.x))
	for c, x := range m.x {
		weights, _ := autoregression(m.rest(c))
		white[c] = innovations(x, weights)
	}
	w := newModel(white, slices.Clone(m.Phase), slices.Clone(m.Size), m.followed)
	if err := w.refine(ctx, reparametrisedRounds, mostRounds); err != nil {
		return nil, err
	}
	return w.For(m.x), nil
}

// colouredCost is -2 log likelihood where the residual may have any colour, with the price of the phase and the size.
func (m *Model) colouredCost() float64 {
	cost := m.price
	for c := range m.x {
		_, own := autoregression(m.rest(c))
		cost += own
	}
	return cost
}

// Describes reports whether the model leaves next to nothing, or little but white noise.
func (m *Model) Describes() bool {
	const nearlyAll, mostPredictable = 0.99, 0.3
	if m.Share() > nearlyAll {
		return true
	}
	predictable := 0.0
	for c, level := range m.level {
		rest := make([]float64, len(level))
		m.Wave(rest, c)
		floats.Sub(rest, level)
		_, cost := autoregression(rest)
		n := float64(len(rest))
		predictable += 1 - math.Exp(cost/n)/max(floats.Dot(rest, rest)/n, leastVariance)
	}
	return predictable < mostPredictable*float64(len(m.level))
}

// autoregression returns the weights of the past values, the earliest first, that predict a centred signal best by
// the criterion of Schwarz (1978), and that criterion.
func autoregression(centred []float64) (weights []float64, least float64) {
	const mostOrder = 16
	n := float64(len(centred))
	cost := n * math.Log(max(floats.Dot(centred, centred)/n, leastVariance))
	least = cost
	var all []float64
	for _, reflection := range dsp.Reflections(centred, min(mostOrder, len(centred)/16)) {
		all = dsp.Levinson(all, reflection)
		if cost += n*math.Log(1-reflection*reflection) + math.Log(n); cost < least {
			least, weights = cost, slices.Clone(all)
		}
	}
	slices.Reverse(weights)
	return weights, least
}

// innovations returns what the weights do not predict, at the mean square 1. The first values have no past, and are 0.
func innovations(x, weights []float64) []float64 {
	white, order := make([]float64, len(x)), len(weights)
	for i := order; i < len(x); i++ {
		white[i] = x[i] - floats.Dot(weights, x[i-order:i])
	}
	floats.Scale(math.Sqrt(float64(len(x))/(floats.Dot(white, white)+leastVariance)), white)
	return white
}
