package spline

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestStiffnessSuitsTheData(t *testing.T) {
	const n = 2000
	for _, c := range []struct {
		name      string
		truth     func(i float64) float64
		mostError float64 // root mean square, in unit noise
	}{
		{"parabola", func(i float64) float64 { return i * i / 1000 }, 0.07},
		{"wave", func(i float64) float64 { return 5 * math.Sin(i/20) }, 0.25},
	} {
		random := rand.New(rand.NewPCG(1, 1))
		truth, noisy, fitted := make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range n {
			truth[i] = c.truth(float64(i))
			noisy[i] = truth[i] + random.NormFloat64()
		}
		curve := Near(noisy, 10, 2, 3)
		curve.Values(fitted)
		curve.Step(slices.Repeat([]float64{1}, n), floats.SubTo(make([]float64, n), noisy, fitted))
		curve.Values(fitted)
		if got := floats.Distance(fitted, truth, 2) / math.Sqrt(n); got > c.mostError {
			t.Errorf("the %s is fitted with an error of %.3f", c.name, got)
		}
	}
}

func TestObservationsWithoutWeightMoveNothing(t *testing.T) {
	for _, weight := range []float64{0, math.NaN(), math.Inf(1)} {
		line, after := floats.Span(make([]float64, 100), 0, 99), make([]float64, 100)
		curve := Near(line, 10, 2)
		price := curve.Step(slices.Repeat([]float64{weight}, 100), slices.Repeat([]float64{1}, 100))
		if curve.Values(after); price != 0 || !floats.EqualApprox(after, line, 1e-9) {
			t.Errorf("a weight of %g moves the curve to %v, at a price of %g", weight, after[:3], price)
		}
	}
}
