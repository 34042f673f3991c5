package wiener

import (
	"math"
	"slices"
)

// noiseFloor returns the standard deviation of the white noise that x can hold: the level of its quietest
// frequency bands at ordinary times. Whatever rises above that, coloured noise included, counts as signal.
func noiseFloor(x []float64) float64 {
	const (
		bandBins = 4
		// A band's power in one frame is nearly chi-squared. These are its median over its mean, and the
		// standard error of the median of one frame's worth of samples.
		medianOverMean, error1 = 0.9, 0.6
	)
	f := newFrames(len(x), min(64, float64(len(x))/4))
	cells := f.analyse([][]float64{x})[0]
	var levels []float64
	powers := make([]float64, f.count)
	for low := 1; low < f.bins-1; low += bandBins {
		high := min(low+bandBins, f.bins)
		for t := range powers {
			powers[t] = 0
			for _, z := range cells[t*f.bins+low : t*f.bins+high] {
				powers[t] += power(z) / float64(high-low)
			}
		}
		slices.Sort(powers)
		levels = append(levels, powers[len(powers)/2]/medianOverMean)
	}
	// Dropping bands from the top, not taking the least, leaves the estimate unbiased when all are noise.
	slices.Sort(levels)
	limit := 1 + 2.5*error1/math.Sqrt(float64(len(x))/float64(f.length))
	sum := 0.0
	for _, level := range levels {
		sum += level
	}
	for len(levels) > 1 && levels[len(levels)-1] > limit*sum/float64(len(levels)) {
		levels, sum = levels[:len(levels)-1], 0
		for _, level := range levels {
			sum += level
		}
	}
	return math.Sqrt(sum / float64(len(levels)))
}
