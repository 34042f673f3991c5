// Package methods defines what a plug-in can be: a filtration, a denoiser, a return-time estimator, or several
// of them. Package builtin lists the plug-ins.
//
// Methods are deterministic, leave their input unchanged, do no I/O and print nothing. What they chose and
// what they doubt comes back with the result, as [Notes].
package methods

import (
	"context"

	"flowtopo/param"
	"flowtopo/signal"
)

// Method is a plug-in. What it can do is told by the other interfaces that it implements.
type Method = param.Holder

// Filtration is a method that gives each pair of samples the scale at which they are joined.
type Filtration interface {
	Method
	Build(ctx context.Context, x signal.Signal) (Space, error)
}

// Denoiser is a method that estimates the clean signal.
type Denoiser interface {
	Method
	Denoise(ctx context.Context, x signal.Signal) (Denoised, error)
}

// ReturnTimer is a method that estimates how long the signal takes to come back to each sample's state.
type ReturnTimer interface {
	Method
	Returns(ctx context.Context, x signal.Signal) (Returns, error)
}

// Denoised is a denoiser's result.
type Denoised struct {
	Signal signal.Signal // as many samples and channels as the input
	Notes  Notes
}

// Returns is a return-time estimator's result.
type Returns struct {
	Lags  []int // in samples, one per sample; 0 where no return was found
	Notes Notes
}
