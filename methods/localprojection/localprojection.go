// Package localprojection is the locally projective filter of Grassberger, Hegger, Kantz, Schaffrath and
// Schreiber (GHKSS, 1993). Delay vectors of a deterministic signal lie near a manifold of low dimension, and noise
// moves them off it. The filter projects each neighbourhood of delay vectors onto its leading principal
// directions, and averages the corrections that each sample gets.
//
// It departs from TISEAN's ghkss so as to need no tuning and run in linear time:
//   - The number of directions can differ between neighbourhoods: those that stand out of the noise are kept.
//   - All members of a neighbourhood are projected, not only its centre. Their corrections then sum to zero,
//     which takes the place of the separate curvature correction.
//   - The unreliable ends of a delay vector are tapered in the average, not weighted in the metric.
//   - Later iterations only find better neighbours; they project the original samples again.
//   - Neighbours come from a block of some thousands of samples.
package localprojection

import (
	"context"
	"sync/atomic"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/parallel"
	"flowtopo/param"
	"flowtopo/signal"
)

const (
	autoDimension = -1
	minSamples    = 16
	blockLength   = 1 << 13

	// An automatic window holds about this many independent values of each channel's signal, within bounds.
	windowFreedom = 5
	minAutoWindow = 20
	maxAutoWindow = 256
	// An automatic neighbourhood is this share of the samples, within bounds. Its cost grows as k³.
	samplesPerNeighbour = 8
	minAutoK            = 8
	maxAutoK            = 80
)

// Method filters all channels together, each in units of its own noise, which it takes to be white.
type Method struct{ geometry geometry }

// New returns the method with an automatic window, neighbourhood and dimension.
func New() *Method { return &Method{geometry{dimension: autoDimension, iterations: 1}} }

// Params binds the shape of the neighbourhoods.
func (m *Method) Params() param.List {
	g := &m.geometry
	return param.List{
		param.Int(&g.window, "window", "samples in a delay vector; auto follows the signal's bandwidth").
			Between(2, 2048).Or("auto", 0),
		param.Int(&g.k, "k", "delay vectors in a neighbourhood").Between(2, 1024).Or("auto", 0),
		param.Int(&g.dimension, "dimension", "directions kept; auto keeps those that stand out of the noise").
			AtLeast(0).Or("auto", autoDimension),
		param.Int(&g.iterations, "iterations", "passes, each with the neighbours of the last one's result").Between(1, 10),
	}
}

// Denoise filters x. Constant channels stay as they are.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	if err := x.Check(1); err != nil {
		return methods.Denoised{}, err
	}
	result := methods.Denoised{Signal: x.Clone()}
	channels := dsp.Standardise(x)
	if len(channels) == 0 {
		return result, nil
	}
	n, d := x.Len(), len(channels)
	if n < minSamples {
		result.Notes.Warn("the signal is unchanged: %d samples are too few for this filter", n)
		return result, nil
	}

	whole := block{make([]float64, n*d), d}
	noise, bandwidth := make([]float64, d), 0.0
	for c, channel := range channels {
		var share float64
		noise[c], share = survey(channel.Values)
		bandwidth += share / float64(d)
		for i, v := range channel.Values {
			whole.values[i*d+c] = v / noise[c]
		}
	}
	g := m.geometry.resolve(n, bandwidth)
	result.Notes.Chose("neighbourhoods", "%d delay vectors of %d samples", g.k, g.window)

	// The standardised values have been copied, so they can take the result.
	err := g.cleanBlocks(ctx, whole, func(from int, cleaned block) {
		for i, v := range cleaned.values {
			channels[i%d].Values[from+i/d] = v * noise[i%d]
		}
	})
	if err != nil {
		return methods.Denoised{}, err
	}
	for _, channel := range channels {
		channel.Restore(result.Signal, channel.Values)
	}
	return result, nil
}

// resolve fills in the automatic values, and fits the others to n samples.
func (g geometry) resolve(n int, bandwidth float64) geometry {
	if g.window == 0 {
		g.window = max(int(min(windowFreedom/bandwidth, maxAutoWindow, float64(n/samplesPerNeighbour))), minAutoWindow)
	}
	if g.k == 0 {
		g.k = min(max(n/samplesPerNeighbour, minAutoK), maxAutoK)
	}
	g.window = min(g.window, n/2)
	g.k = min(g.k, n-g.window+1)
	return g
}

// cleanBlocks filters whole in blocks of even length, each with a margin, and hands them to keep.
func (g geometry) cleanBlocks(ctx context.Context, whole block, keep func(from int, cleaned block)) error {
	n := whole.len()
	blocks := (n + blockLength - 1) / blockLength
	var done atomic.Int64
	return parallel.For(ctx, n, (n+blocks-1)/blocks, func(from, to int) {
		first := max(from-g.window, 0)
		cleaned := g.clean(ctx, whole.slice(first, min(to+g.window, n)))
		keep(from, cleaned.slice(from-first, to-first))
		methods.ReportProgress(ctx, "projecting", int(done.Add(int64(to-from))), n)
	})
}
