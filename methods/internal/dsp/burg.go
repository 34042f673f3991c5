package dsp

import (
	"iter"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Reflections yields the reflection coefficient of each order of a centred signal, from 1 up to most. It stops early
// if nothing is left to predict. Each order leaves 1 - reflection² of the variance that the one before it left.
// This is the recursion of Burg (1975), whose predictors are always stable.
func Reflections(centred []float64, most int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		forward, backward := slices.Clone(centred), slices.Clone(centred)
		negligible := 1e-14 * floats.Dot(centred, centred)
		for order := 1; order <= most; order++ {
			forward, backward = forward[1:], backward[:len(backward)-1]
			energy := floats.Dot(forward, forward) + floats.Dot(backward, backward)
			if energy <= negligible {
				return
			}
			reflection := 2 * floats.Dot(forward, backward) / energy
			for i, f := range forward {
				forward[i], backward[i] = f-reflection*backward[i], backward[i]-reflection*f
			}
			if !yield(order, reflection) {
				return
			}
		}
	}
}

// Levinson returns the weights of past values, the latest first, that predict a signal at the next order.
func Levinson(weights []float64, reflection float64) []float64 {
	mirrored := slices.Clone(weights)
	slices.Reverse(mirrored)
	return append(floats.AddScaledTo(mirrored, weights, -reflection, mirrored), reflection)
}
