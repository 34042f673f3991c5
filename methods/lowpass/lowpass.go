// Package lowpass is a Butterworth filter run forwards and backwards, so that it shifts no phase. Its gain at
// frequency f is 1 / (1 + (tan πf / tan π·cutoff)^(2·order)).
package lowpass

import (
	"context"
	"fmt"
	"math"

	"flowtopo/methods"
	"flowtopo/methods/internal/autotune"
	"flowtopo/methods/internal/dsp"
	"flowtopo/param"
	"flowtopo/signal"
)

const (
	minCutoff  = 1e-5
	maxCutoff  = 0.49
	maxOrder   = 12
	minSamples = 4
)

// Method chooses each channel's cut-off and order by generalised cross-validation, unless they are set.
type Method struct {
	cutoff float64
	order  int
}

// New returns the method with an automatic cut-off and order.
func New() *Method { return &Method{} }

// Params binds the cut-off and the order.
func (m *Method) Params() param.List {
	return param.List{
		param.Float(&m.cutoff, "cutoff", "frequency whose amplitude is halved, in cycles per sample (Hz over the rate)").
			Between(minCutoff, maxCutoff).Or("auto", 0),
		param.Int(&m.order, "order", "order of each of the two passes; auto tries 1, 2, 4 and 8").
			Between(1, maxOrder).Or("auto", 0),
	}
}

// Denoise filters each channel of x, in time and memory linear in its length.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	return autotune.Smoothers{
		Orders: autotune.Orders(m.order, 0, 1, 2, 4, 8),
		Widths: m.periods,
		Smooth: func(out, y []float64, s autotune.Setting) float64 {
			dsp.Lowpass(out, y, 1/s.Width, s.Order)
			return float64(len(y)) * meanGain(1/s.Width, s.Order)
		},
		Describe: func(s autotune.Setting) string {
			hertz := ""
			if x.Rate > 0 {
				hertz = fmt.Sprintf(" (%.4g Hz)", x.Rate/s.Width)
			}
			return fmt.Sprintf("cutoff %.4g%s, order %d", 1/s.Width, hertz, s.Order)
		},
	}.Denoise(ctx, x)
}

// periods returns the range of the cut-off's period.
func (m *Method) periods(_, n int) (low, high float64) {
	switch {
	case n < minSamples:
		return 1, 0
	case m.cutoff > 0:
		return 1 / m.cutoff, 1 / m.cutoff
	}
	return 1 / maxCutoff, float64(n)
}

// meanGain returns the weight that the filter gives a sample in its own estimate.
func meanGain(cutoff float64, order int) float64 {
	// With u = log(tan πf / tan π·cutoff) the integrand is smooth and falls off fast, which suits a plain sum.
	step, corner := 0.5/float64(order), math.Log(math.Tan(math.Pi*cutoff))
	sum := 0.0
	for u := min(-corner, 0) - 12; u < 12; u += step {
		sum += 1 / (1 + math.Exp(2*float64(order)*u)) / math.Cosh(u+corner)
	}
	return sum * step / math.Pi
}
