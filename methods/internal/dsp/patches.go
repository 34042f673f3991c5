package dsp

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Taper returns a sine window, which weighs a piece's unreliable ends least but none of it by zero.
func Taper(length int) []float64 {
	taper := make([]float64, length)
	for j := range taper {
		taper[j] = math.Sin(math.Pi * (float64(j) + 0.5) / float64(length))
	}
	return taper
}

// Centre takes the mean row off each row, and returns the function that puts it back.
func Centre(rows *mat.Dense) (restore func()) {
	count, size := rows.Dims()
	mean := make([]float64, size)
	for r := range count {
		floats.AddScaled(mean, 1/float64(count), rows.RawRowView(r))
	}
	for r := range count {
		floats.Sub(rows.RawRowView(r), mean)
	}
	return func() {
		for r := range count {
			floats.Add(rows.RawRowView(r), mean)
		}
	}
}
