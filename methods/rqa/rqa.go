// Package rqa is recurrence quantification analysis with balls or ellipsoids as neighbourhoods.
//
// Cell (i, j) of the recurrence plot is set when state j lies in the neighbourhood of state i. Each ellipsoid
// has its own shape, so the plot is directed, and every measure is taken over both of its triangles. The
// conventions are PyRQA's; docs/rqa.md lists them. A measure that is undefined is NaN.
package rqa

import (
	"context"
	"fmt"

	"flowtopo/methods"
	"flowtopo/signal"
)

// MaxSamples is the length of the longest signal. Time and memory grow as its square; this plot takes 113 MB.
const MaxSamples = 30_000

// ErrTooLong is wrapped by the error for a longer signal.
var ErrTooLong = fmt.Errorf("a recurrence plot takes at most %d samples", MaxSamples)

// Options says which plot to make and how to read it.
type Options struct {
	Scale      methods.Scale
	Rate       float64 // if positive, the recurrence rate that sets the scale, in place of Scale
	Neighbours methods.Membership
	Theiler    int // diagonals with |i-j| below this hold no diagonal lines
	MinLine    int // the fewest cells in a line
	MaxLag     int // the last bin of the return-time histogram; 0 for the longest return
}

// DefaultOptions returns PyRQA's conventions, at the death of the dominant loop.
func DefaultOptions() Options {
	return Options{Scale: methods.Death, Neighbours: methods.Inside, Theiler: 1, MinLine: 2}
}

// Result is a recurrence plot with its measures.
type Result struct {
	Plot  *Plot
	Scale float64

	Rate      float64 // RR: the share of all cells that is set
	Asymmetry float64 // the share of the set cells off the main diagonal whose mirror image is not set
	Diagonal  Lines   // DET, L, Lmax and ENTR
	Vertical  Lines   // LAM, TT and Vmax: runs of j in one neighbourhood i

	ReturnTimes []int   // ReturnTimes[t-1] counts the states whose first return takes t samples
	RPDE        float64 // the entropy of ReturnTimes over the logarithm of its length

	Notes methods.Notes
}

// Analyse builds the filtration on x, which must give [methods.Neighbourhoods], and measures the recurrence plot
// of its complete states. If the scale needs a loop and there is none, it warns and takes a fixed recurrence rate.
func Analyse(ctx context.Context, filtration methods.Filtration, x signal.Signal, options Options) (Result, error) {
	if x.Len() > MaxSamples {
		return Result{}, fmt.Errorf("%w, and the signal has %d", ErrTooLong, x.Len())
	}
	built, err := filtration.Build(ctx, x)
	if err != nil {
		return Result{}, err
	}
	space, ok := built.(methods.Neighbourhoods)
	if !ok {
		return Result{}, fmt.Errorf("a recurrence plot needs balls or ellipsoids, and %T has none", filtration)
	}
	var r Result
	var wanted float64
	if r.Scale, wanted, r.Notes, err = chooseScale(ctx, space, options); err != nil {
		return Result{}, err
	}
	if r.Plot, err = newPlot(ctx, space, r.Scale, options.Neighbours); err != nil {
		return Result{}, err
	}
	lags, err := space.FirstReturns(ctx, r.Scale)
	if err != nil {
		return Result{}, err
	}
	if err := r.measure(ctx, options); err != nil {
		return Result{}, err
	}
	if err := r.checkRate(ctx, space, options.Neighbours, wanted); err != nil {
		return Result{}, err
	}
	r.countReturns(lags, options.MaxLag)
	return r, nil
}
