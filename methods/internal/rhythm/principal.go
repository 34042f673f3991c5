package rhythm

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Principal returns a few standardised channels as they are. Of more it returns the leading principal components,
// scaled together so that the first has variance 1. Subspace iteration keeps the cost linear in the number of channels.
func Principal(channels [][]float64) [][]float64 {
	const (
		count      = 6
		iterations = 6
		negligible = 1e-4 // of the first component's size
	)
	if len(channels) <= count {
		return channels
	}
	n, random := len(channels[0]), rand.New(rand.NewPCG(1, 1))
	axes, components := make([][]float64, count), make([][]float64, count)
	for k := range axes {
		axes[k], components[k] = make([]float64, len(channels)), make([]float64, n)
		for i := range components[k] {
			components[k][i] = random.NormFloat64()
		}
	}
	for range iterations {
		for k, axis := range axes {
			for c, channel := range channels {
				axis[c] = floats.Dot(channel, components[k])
			}
			orthonormalise(axis, axes[:k])
			clear(components[k])
			for c, channel := range channels {
				floats.AddScaled(components[k], axis[c], channel)
			}
		}
	}
	var kept [][]float64
	first := floats.Norm(components[0], 2)
	for _, component := range components {
		if floats.Norm(component, 2) > negligible*first {
			floats.Scale(math.Sqrt(float64(n))/first, component)
			kept = append(kept, component)
		}
	}
	return kept
}

// orthonormalise clears an axis that the others span. What is left of it is rounding error, which need not be
// orthogonal to them.
func orthonormalise(axis []float64, others [][]float64) {
	rounding := 1e-8 * floats.Norm(axis, 2)
	for _, other := range others {
		floats.AddScaled(axis, -floats.Dot(axis, other), other)
	}
	if norm := floats.Norm(axis, 2); norm > rounding {
		floats.Scale(1/norm, axis)
	} else {
		clear(axis)
	}
}
