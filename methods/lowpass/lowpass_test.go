package lowpass

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
)

// A sine must come out scaled by Butterworth's gain and unshifted, also at the ends.
func TestGainAndPhase(t *testing.T) {
	const n, cutoff = 600, 0.05
	y, got := make([]float64, n), make([]float64, n)
	for _, order := range []int{1, 2, 5, 8} {
		for _, frequency := range []float64{0.02, cutoff, 0.09} {
			for i := range y {
				y[i] = math.Sin(2*math.Pi*frequency*float64(i) + 1)
			}
			dsp.Lowpass(got, y, cutoff, order)
			floats.Scale(1/(1+math.Pow(math.Tan(math.Pi*frequency)/math.Tan(math.Pi*cutoff), float64(2*order))), y)
			if !floats.EqualApprox(got[200:400], y[200:400], 1e-5) || !floats.EqualApprox(got, y, 0.02) {
				t.Errorf("order %d, frequency %g: off by %g", order, frequency, floats.Distance(got, y, math.Inf(1)))
			}
		}
	}
}

func TestMeanGainIsTheImpulseResponsePeak(t *testing.T) {
	impulse, out := make([]float64, 4001), make([]float64, 4001)
	impulse[2000] = 1
	for _, order := range []int{1, 3, 8} {
		for _, cutoff := range []float64{0.02, 0.2, maxCutoff} {
			dsp.Lowpass(out, impulse, cutoff, order)
			if got := meanGain(cutoff, order); math.Abs(got-out[2000]) > 1e-4 {
				t.Errorf("order %d, cut-off %g: got %v, want %v", order, cutoff, got, out[2000])
			}
		}
	}
}
