package residual

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestFramesAreInvertible(t *testing.T) {
	random, x := rand.New(rand.NewPCG(1, 1)), make([]float64, 203)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	for _, length := range []float64{1, 8, 50, 1e4} {
		f := newFrames(len(x), length)
		if !floats.EqualApprox(f.synthesise(f.analyse([][]float64{x}))[0], x, 1e-12) {
			t.Errorf("frames of %d samples lose something", f.length)
		}
	}
}

func TestNoiseFloorSeesPastTonesAndBursts(t *testing.T) {
	const n, period = 8000, 160
	random := rand.New(rand.NewPCG(1, 1))
	x, phase := make([]float64, n), make([]float64, n)
	for i := range x {
		x[i], phase[i] = 3*random.NormFloat64()+5*math.Sin(float64(i)/7), float64(i)/period
		if i%period < period/2 {
			x[i] += 10 * random.NormFloat64()
		}
	}
	if got := noiseFloor(x, Cycle{Phase: phase, Period: period}); math.Abs(got-3) > 0.2 {
		t.Errorf("noise of 3 is taken for %.2f", got)
	}
}
