package phase

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/period"
	"flowtopo/signal"
)

func signalOf(channels [][]float64) signal.Signal {
	x := signal.New(len(channels[0]), make([]string, len(channels))...)
	for c, values := range channels {
		x.SetChannel(c, values)
	}
	return x
}

// bandAround returns standardised channels without the rhythms that are slower than a cycle of so many samples, or
// far faster.
func bandAround(channels [][]float64, samples float64) [][]float64 {
	const finestDetail = 1.0 / 20 // of a cycle
	smoothed := func(x signal.Signal, width int) signal.Signal {
		window := func(int) int { return width | 1 }
		return dsp.MovingMean(dsp.MovingMean(x, window), window)
	}
	band := smoothed(signalOf(channels), int(finestDetail*samples))
	for range 3 { // each pass leaves an eighth of a wave five times as slow
		floats.Sub(band.Values, smoothed(band, int(samples)).Values)
	}
	banded := slices.Clone(channels) // a channel of which nothing is left stays as it was
	for _, channel := range dsp.Standardise(band) {
		banded[channel.Index] = channel.Values
	}
	return banded
}

// periodUnderDrift returns the period of the steps from sample to sample, if they clearly have one. A steep trend
// hides a cycle in the samples, and is only an offset in their steps.
func periodUnderDrift(channels [][]float64) (samples float64, found bool) {
	const leastStrength, leastPeriod = 0.3, 8
	steps := make([][]float64, len(channels))
	for c, values := range channels {
		steps[c] = floats.SubTo(make([]float64, len(values)-1), values[1:], values[:len(values)-1])
	}
	repeat := period.Estimate(signalOf(steps))
	return repeat.Samples, repeat.Found && repeat.Strength > leastStrength && repeat.Samples > leastPeriod
}
