package datasets

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestABentOrTurnedChirpHasTheSameNoise(t *testing.T) {
	plain, seen := load(t, "chirp", "snr_db=20"), load(t, "chirp", "snr_db=20", "bend=2", "rotation=90")
	for i := range plain.Clean.Len() {
		for _, pair := range [][2][]float64{{plain.Clean.At(i), seen.Clean.At(i)}, {plain.Observed.At(i), seen.Observed.At(i)}} {
			x, y := pair[0][0], pair[0][1]
			near(t, "the distance from the mapped sample", floats.Distance(pair[1], []float64{-y - x*x/50, x}, 2), 0, 1e-12)
		}
	}
}

func TestTheProductPhaseIsFrequencyTimesTime(t *testing.T) {
	for i, got := range load(t, "chirp", "phase=product").Phase {
		time := 2 * float64(i) / 499
		near(t, "the phase", got, 2*math.Pi*(1+4.5*time)*time, 1e-10)
	}
	if _, err := build(t, "chirp", "phase=product", "start_hz=10", "end_hz=4").Load(t.Context(), Draw{}); err == nil {
		t.Error("a phase that runs backwards is accepted")
	}
}

func TestTheFigureOfEightCrossesItself(t *testing.T) {
	x := load(t, "figure-eight", "period=40").Clean
	near(t, "the gap between the two passes", floats.Distance(x.At(10), x.At(30), 2), 0, 1e-12)
	step := func(i int) []float64 { return floats.SubTo(make([]float64, 2), x.At(i+1), x.At(i-1)) }
	near(t, "the product of their directions", floats.Dot(step(10), step(30)), 0, 0.003)
}

func TestTheBottleneckNarrowsOnlyTheMiddleOfThePedallingLoop(t *testing.T) {
	// The least and the greatest distance between samples a quarter to a half of a cycle apart.
	extent := func(bottleneck string) (width, length float64) {
		x := load(t, "pedalling", "samples=350", "drift=0", "variation=0", "bottleneck="+bottleneck).Clean
		var distances []float64
		for i := range 350 {
			for lag := 88; lag <= 175; lag++ {
				distances = append(distances, floats.Distance(x.At(i), x.At((i+lag)%350), 2))
			}
		}
		return slices.Min(distances), slices.Max(distances)
	}
	width, length := extent("0")
	pinchedWidth, pinchedLength := extent("1")
	near(t, "the share of the width that a full pinch leaves", pinchedWidth/width, 0, 0.03)
	near(t, "the share of the length that is left", pinchedLength/length, 1, 0.02)
}
