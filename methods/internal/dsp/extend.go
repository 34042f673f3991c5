package dsp

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// The predictor is fitted to the samples nearest the end: this many periods of the cut-off, within bounds.
const (
	fitPeriods   = 8
	minFit       = 128
	maxFit       = 4096
	maxPredictor = 32
)

// extend returns y with pad predicted samples before it and after it.
func extend(y []float64, pad int, cutoff float64) []float64 {
	fit := min(max(int(fitPeriods/cutoff), minFit), maxFit, len(y))
	padded := make([]float64, len(y)+2*pad)
	copy(padded[pad:], y)
	for range 2 {
		predict(padded[pad+len(y)-fit:], fit)
		slices.Reverse(padded)
	}
	return padded
}

// predict overwrites all but the first known values with their continuation.
func predict(values []float64, known int) {
	mean := stat.Mean(values[:known], nil)
	weights := predictor(values[:known], mean, min(maxPredictor, known/4))
	slices.Reverse(weights)
	constant := mean * (1 - floats.Sum(weights))
	for i := known; i < len(values); i++ {
		values[i] = constant + floats.Dot(weights, values[i-len(weights):i])
	}
}

// predictor returns the weights of up to order past values, latest first, that predict the next one. It is stable,
// so the continuation cannot blow up.
func predictor(values []float64, mean float64, order int) []float64 {
	centred := slices.Clone(values)
	floats.AddConst(-mean, centred)
	var weights []float64
	for _, reflection := range Reflections(centred, order) {
		weights = Levinson(weights, reflection)
	}
	return weights
}
