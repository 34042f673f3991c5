package accelerometer

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/experiments/internal/trial"
	"flowtopo/signal"
)

// amplitude returns the RMS distance of the samples from their centroid.
func amplitude(x signal.Signal) float64 {
	variance := 0.0
	for c := range x.Dim() {
		variance += stat.PopVariance(x.Channel(c), nil)
	}
	return math.Sqrt(variance)
}

// roughness returns the RMS length of the second differences.
func roughness(x signal.Signal) float64 {
	d, sum := x.Dim(), 0.0
	for at := 2 * d; at < len(x.Values); at++ {
		bend := x.Values[at] - 2*x.Values[at-d] + x.Values[at-2*d]
		sum += bend * bend
	}
	return math.Sqrt(sum / float64(x.Len()-2))
}

// rmse returns the error over all channels, or NaN if the clean signal is unknown.
func rmse(x, clean signal.Signal) float64 {
	if clean.Len() == 0 {
		return math.NaN()
	}
	return floats.Distance(x.Values, clean.Values, 2) / math.Sqrt(float64(len(x.Values)))
}

// loopLength returns the length of the longest Rips H1 bar, or 0 if there is none. Rips is the yardstick for every
// filter, because ellipsoidal scales have no unit and would not see a loop shrink.
func loopLength(ctx context.Context, points signal.Signal) (float64, error) {
	loop, err := trial.RipsLoop(ctx, points)
	return loop.Bar.Length(), err
}

// share returns part/whole, or NaN if there was nothing to keep.
func share(part, whole float64) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return part / whole
}
