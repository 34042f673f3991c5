package localprojection

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"flowtopo/methods/internal/dsp"
)

const (
	surveyFrame = 256
	quietShare  = 0.2  // of the frequencies, which are taken to hold only noise
	leastNoise  = 1e-5 // of a standardised channel: keeps a clean one from taking all the weight
	standsOut   = 2    // times the noise's power, at a frequency that carries signal
)

// survey returns the standard deviation of a channel's noise, and the share of frequencies that carry signal.
// Signal can only raise an estimate of the noise, so it takes the lower of two: one from the quiet frequencies,
// which suits a signal of few tones, and one from the quiet moments, which suits a signal with brief shocks.
func survey(values []float64) (noise, bandwidth float64) {
	frame := min(surveyFrame, len(values)/4)
	power := dsp.NewPeriodogram(frame, 1).Welch(values)
	slices.Sort(power)
	// Noise alone gives each frequency a mean of about two independent exponential draws per frame's length.
	draws := 2 * float64(len(values)-frame/2) / float64(frame)
	expected := distuv.Gamma{Alpha: draws, Beta: draws}.Quantile(quietShare)
	floor := math.Sqrt(stat.Quantile(quietShare, stat.Empirical, power, nil) / expected)

	noise = max(min(floor, jitter(values)), leastNoise)
	quiet, _ := slices.BinarySearch(power, standsOut*noise*noise)
	return noise, 1 - float64(quiet)/float64(len(power))
}

// jitter estimates white noise from the median size of the fourth differences.
func jitter(values []float64) float64 {
	const gain = 1 + 4*4 + 6*6 + 4*4 + 1
	sizes := make([]float64, len(values)-4)
	for i := range sizes {
		sizes[i] = math.Abs(values[i] - 4*values[i+1] + 6*values[i+2] - 4*values[i+3] + values[i+4])
	}
	return dsp.Select(sizes, len(sizes)/2) / distuv.UnitNormal.Quantile(0.75) / math.Sqrt(gain)
}
