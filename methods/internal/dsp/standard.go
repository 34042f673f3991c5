package dsp

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/signal"
)

// Standard is a channel that varies, shifted to mean 0 and scaled to variance 1.
type Standard struct {
	Index  int // in the signal
	Values []float64

	mean, spread float64
}

// Standardise returns the channels of x that are not constant.
func Standardise(x signal.Signal) []Standard {
	var channels []Standard
	for c := range x.Dim() {
		values := x.Channel(c)
		low, high := floats.Min(values), floats.Max(values)
		if low == high {
			continue
		}
		// Dividing first keeps the squares within range, whatever the units.
		size := max(math.Abs(low), math.Abs(high))
		for i := range values {
			values[i] /= size
		}
		mean, spread := stat.PopMeanStdDev(values, nil)
		for i := range values {
			values[i] = (values[i] - mean) / spread
		}
		channels = append(channels, Standard{Index: c, Values: values, mean: mean * size, spread: spread * size})
	}
	return channels
}

// Scale returns the channel's mean and standard deviation in its own units.
func (s Standard) Scale() (mean, spread float64) { return s.mean, s.spread }

// Restore writes standardised values into the channel's place in x, in the channel's own units.
func (s Standard) Restore(x signal.Signal, values []float64) {
	for i, v := range values {
		x.At(i)[s.Index] = s.mean + s.spread*v
	}
}
