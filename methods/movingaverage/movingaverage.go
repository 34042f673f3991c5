// Package movingaverage is the paper's fixed moving average.
package movingaverage

import (
	"context"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method averages a fixed number of samples.
type Method struct{ window int }

// New returns the method with the paper's window of 20 samples: i-10 to i+9.
func New() *Method { return &Method{window: 20} }

// Params binds the window.
func (m *Method) Params() param.List {
	return param.List{param.Int(&m.window, "window", "samples averaged, starting window/2 before each one").AtLeast(1)}
}

// Denoise replaces each sample by the mean of its window, which is cut at the ends of x.
func (m *Method) Denoise(_ context.Context, x signal.Signal) (methods.Denoised, error) {
	if err := x.Check(1); err != nil {
		return methods.Denoised{}, err
	}
	return methods.Denoised{Signal: dsp.MovingMean(x, func(int) int { return m.window })}, nil
}
