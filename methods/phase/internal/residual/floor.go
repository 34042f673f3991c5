package residual

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
)

// noiseFloor returns the standard deviation of the white noise that x can hold: the level of its quietest bands, or
// of its quietest phases if that is lower.
func noiseFloor(x []float64, cycle Cycle) float64 {
	const (
		longFrame      = 64
		framesPerCycle = 8
		fewestPerPhase = 256 // samples
	)
	floor := quietest(newFrames(len(x), min(longFrame, float64(len(x))/4)), x, nil, 1)
	if groups := min(framesPerCycle, len(x)/fewestPerPhase); cycle.Phase != nil && groups > 2 {
		f := newFrames(len(x), min(max(cycle.Period/framesPerCycle, shortestFrame), longFrame))
		floor = min(floor, quietest(f, x, cycle.Phase, groups))
	}
	return math.Sqrt(floor)
}

// quietest returns the power that the quietest bands have in the quietest of so many groups of phases.
func quietest(f frames, x, phase []float64, groups int) float64 {
	const (
		bandBins = 4
		// A band's power in one frame is nearly chi-squared. These are its median over its mean, and the
		// standard error of the median of one frame's worth of samples.
		medianOverMean, frameError = 0.9, 0.6
	)
	cells := f.analyse([][]float64{x})[0]
	var levels []float64
	for _, members := range f.byPhase(phase, groups) {
		powers := make([]float64, len(members))
		for low := 1; low < f.bins-1 && len(members) > 0; low += bandBins {
			high := min(low+bandBins, f.bins)
			clear(powers)
			for k, t := range members {
				for _, z := range cells[t*f.bins+low : t*f.bins+high] {
					powers[k] += power(z) / float64(high-low)
				}
			}
			levels = append(levels, dsp.Select(powers, len(powers)/2)/medianOverMean)
		}
	}
	// Dropping levels from the top, not taking the least, leaves the estimate unbiased when all are noise.
	slices.Sort(levels)
	limit := 1 + 2.5*frameError/math.Sqrt(float64(len(x))/float64(f.length*groups))
	mean := func() float64 { return floats.Sum(levels) / float64(len(levels)) }
	for len(levels) > 1 && levels[len(levels)-1] > limit*mean() {
		levels = levels[:len(levels)-1]
	}
	return mean()
}
