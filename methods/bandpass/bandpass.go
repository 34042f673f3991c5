// Package bandpass is the filter that most fields use on a cyclic signal: a zero-phase Butterworth band, here with its
// corners set from the period. It keeps each channel's mean.
package bandpass

import (
	"cmp"
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/rhythm"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method passes from half the cycle's frequency to its 30th harmonic, as 0.5 to 30 Hz does for a heart at rest.
type Method struct{ period, low, high float64 }

// New returns the method that finds the period itself.
func New() *Method { return &Method{low: 0.5, high: 30} }

// Params binds the period and the corners.
func (m *Method) Params() param.List {
	return param.List{
		param.Float(&m.period, "period", "samples in a cycle").Between(3, 1e7).Or("auto", 0),
		param.Float(&m.low, "low", "lower corner, as a multiple of the cycle's frequency").Between(0.01, 1e3),
		param.Float(&m.high, "high", "upper corner, as a multiple of the cycle's frequency").Between(0.01, 1e6),
	}
}

// CheckTogether refuses an empty band.
func (m *Method) CheckTogether() error {
	if m.low >= m.high {
		return fmt.Errorf("low is %g, and must be less than high, which is %g", m.low, m.high)
	}
	return nil
}

// Denoise filters each channel of x. Without a cycle it changes nothing.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	const order, highest, fewestSamples = 2, 0.45, 4
	if err := cmp.Or(param.Check(m), x.Check(fewestSamples), ctx.Err()); err != nil {
		return methods.Denoised{}, err
	}
	result, period := methods.Denoised{Signal: x.Clone()}, m.period
	if period == 0 {
		period = rhythm.Survey(x).Samples
	}
	if period == 0 {
		result.Notes.NoLoop = "the signal has no cycle to set the band by"
		return result, nil
	}
	slowest := 0.5 / float64(x.Len()) // a lower corner would only lengthen the padding
	low, high := min(max(m.low/period, slowest), highest), max(m.high/period, slowest)
	result.Notes.Chose("band", "%.4g to %.4g cycles per sample, for a period of %.4g", low, min(high, 0.5), period)
	slow := make([]float64, x.Len())
	for _, channel := range dsp.Standardise(x) {
		values := channel.Values
		if high < highest {
			dsp.Lowpass(values, values, high, order)
		}
		dsp.Lowpass(slow, values, low, order)
		floats.Sub(values, slow)
		floats.AddConst(-stat.Mean(values, nil), values)
		channel.Restore(result.Signal, values)
	}
	return result, nil
}
