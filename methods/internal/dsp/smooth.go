package dsp

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Smooth returns values under a bell-shaped window whose standard deviation is so many samples. It runs two exponential
// averages in each direction, so the cost does not depend on the width.
func Smooth(values []float64, width float64) []float64 {
	return SmoothTo(make([]float64, len(values)), values, width)
}

// SmoothTo is [Smooth] into another slice of the same length.
func SmoothTo(smooth, values []float64, width float64) []float64 {
	// Four averages that each keep a of the past have the variance 4a/(1-a)².
	v := width * width / 4
	a := 2 * v / (2*v + 1 + math.Sqrt(4*v+1))
	b, n, lead := 1-a, len(values), min(int(2*width)+1, len(values))
	once := stat.Mean(values[:lead], nil)
	twice := once
	for i, x := range values {
		once = a*once + b*x
		twice = a*twice + b*once
		smooth[i] = twice
	}
	once = stat.Mean(values[n-lead:], nil)
	twice = once
	for i := n - 1; i >= 0; i-- {
		once = a*once + b*smooth[i]
		twice = a*twice + b*once
		smooth[i] = twice
	}
	return smooth
}

// Interpolate returns the straight line through values at a position between two of them. It is level beyond the ends.
func Interpolate(values []float64, position float64) float64 {
	if position <= 0 {
		return values[0]
	}
	i := int(position)
	if i >= len(values)-1 {
		return values[len(values)-1]
	}
	return values[i] + (position-float64(i))*(values[i+1]-values[i])
}

// Unwrap removes whole turns from each step between angles, which are in turns.
func Unwrap(angles []float64) {
	for i := 1; i < len(angles); i++ {
		angles[i] -= math.Round(angles[i] - angles[i-1])
	}
}
