// Package none is the denoiser that changes nothing: the baseline that every filter has to beat.
package none

import (
	"context"

	"flowtopo/methods"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method returns its input.
type Method struct{}

// New returns the method.
func New() *Method { return &Method{} }

// Params returns no parameters.
func (*Method) Params() param.List { return nil }

// Denoise returns a copy of x.
func (*Method) Denoise(_ context.Context, x signal.Signal) (methods.Denoised, error) {
	if err := x.Check(1); err != nil {
		return methods.Denoised{}, err
	}
	return methods.Denoised{Signal: x.Clone()}, nil
}
