package autotune

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/parallel"
	"flowtopo/signal"
)

const (
	// A longer channel is tuned on this many evenly spread excerpts of this length.
	excerpts      = 4
	excerptLength = 1 << 14

	coarseStep  = 1.5 // the ratio of successive widths in the first scan
	refinements = 3   // how often that step is halved round the best width
)

// Setting is one member of a family of smoothers.
type Setting struct {
	Order int
	Width float64 // in the family's own measure; a greater width smooths more
}

// Smoothers is a family of linear smoothers, which are tuned to each channel by generalised cross-validation (Craven and
// Wahba 1979): it minimises the mean squared residual over (1 - degrees of freedom / samples)². That estimates the error
// under white noise of unknown level. Coloured noise looks partly like signal, and is smoothed too little.
type Smoothers struct {
	Orders []int
	// Widths returns the range to search for n samples. It is empty, low > high, if they are too few.
	Widths func(order, n int) (low, high float64)
	// Smooth writes the smoothed y to out, and returns the trace of the matrix that does so.
	Smooth func(out, y []float64, s Setting) (trace float64)
	// Describe puts a setting in the user's terms.
	Describe func(s Setting) string
}

// Orders returns the user's order alone, or the candidates if it equals auto.
func Orders(order, auto int, candidates ...int) []int {
	if order == auto {
		return candidates
	}
	return []int{order}
}

// Denoise smooths each channel of x with the setting that suits it best. Constant channels stay as they are.
func (f Smoothers) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	if err := x.Check(1); err != nil {
		return methods.Denoised{}, err
	}
	result := methods.Denoised{Signal: x.Clone()}
	channels := dsp.Standardise(x)
	chosen := make([]Setting, len(channels))
	err := parallel.For(ctx, len(channels), 1, func(c, _ int) {
		y := channels[c].Values
		if chosen[c] = f.tune(ctx, y); chosen[c].Width > 0 {
			out := make([]float64, len(y))
			f.Smooth(out, y, chosen[c])
			channels[c].Restore(result.Signal, out)
		}
	})
	if err != nil {
		return methods.Denoised{}, err
	}
	for c, channel := range channels {
		name := x.Channels[channel.Index]
		if chosen[c].Width > 0 {
			result.Notes.Chose("smoothing of "+name, "%s", f.Describe(chosen[c]))
		} else {
			result.Notes.Warn("channel %q is unchanged: %d samples are too few for this filter", name, x.Len())
		}
	}
	return result, nil
}

// tune returns the best setting, or the zero Setting if none fits so few samples.
func (f Smoothers) tune(ctx context.Context, y []float64) Setting {
	v := validation{family: f, parts: excerpt(y)}
	v.out = make([]float64, len(v.parts[0]))
	best := scored{score: math.Inf(1)}
	for _, order := range f.Orders {
		low, high := f.Widths(order, len(v.out))
		if low == high && len(f.Orders) == 1 {
			return Setting{order, low}
		}
		if low <= high {
			best = better(best, v.search(ctx, order, low, high))
		}
	}
	return best.Setting
}

func excerpt(y []float64) [][]float64 {
	if len(y) <= excerpts*excerptLength {
		return [][]float64{y}
	}
	parts := make([][]float64, excerpts)
	for i := range parts {
		from := (2*i+1)*len(y)/(2*excerpts) - excerptLength/2
		parts[i] = y[from : from+excerptLength]
	}
	return parts
}

type validation struct {
	family Smoothers
	parts  [][]float64
	out    []float64
}

type scored struct {
	Setting
	score, residual float64
}

// better prefers a unless b is better by more than rounding error, so that ties fall alike on every processor.
func better(a, b scored) scored {
	if b.score < a.score*(1-1e-9) {
		return b
	}
	return a
}

func (v validation) search(ctx context.Context, order int, low, high float64) scored {
	best := v.try(Setting{order, low})
	for width := low; width < high && ctx.Err() == nil; {
		width = min(width*coarseStep, high)
		next := v.try(Setting{order, width})
		best = better(best, next)
		if next.residual > best.score {
			break // residuals only grow from here, and no score is below its residual
		}
	}
	step := coarseStep
	for range refinements {
		step = math.Sqrt(step)
		for _, width := range [...]float64{best.Width / step, best.Width * step} {
			if low <= width && width <= high {
				best = better(best, v.try(Setting{order, width}))
			}
		}
	}
	return best
}

func (v validation) try(s Setting) scored {
	var squares, trace, n float64
	for _, y := range v.parts {
		trace += v.family.Smooth(v.out, y, s)
		floats.Sub(v.out, y)
		squares += floats.Dot(v.out, v.out)
		n += float64(len(y))
	}
	free := max(1-trace/n, 1e-9)
	return scored{Setting: s, residual: squares / n, score: squares / n / (free * free)}
}
