// Package knn is the filter that replaces each sample by the mean of its nearest samples in state space.
package knn

import (
	"context"
	"sync/atomic"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/neighbourhood"
	"flowtopo/methods/internal/option"
	"flowtopo/methods/internal/parallel"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method is a denoiser. Make one with [New], and then change its fields.
type Method struct {
	K           int // the number of samples averaged, the sample itself included
	Embed       methods.Embedding
	Horizon     int  // as in [methods.Cloud]
	Standardise bool // likewise
}

// New returns the method with the paper's 20 samples.
func New() *Method { return &Method{K: 20, Horizon: methods.Auto} }

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	count := param.Int(&m.K, "k", "nearest samples that are averaged, the sample itself included").AtLeast(1)
	return param.List{count, option.Embed(&m.Embed), option.Horizon(&m.Horizon), option.Standardise(&m.Standardise)}
}

// Denoise finds each sample's neighbours among the states, and averages the signal's own samples.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	options := methods.DefaultCloud()
	options.Embed, options.Horizon, options.Standardise = m.Embed, m.Horizon, m.Standardise
	points, err := cloud.New(ctx, x, m, options)
	if err != nil {
		return methods.Denoised{}, err
	}
	result := methods.Denoised{Signal: x.Clone(), Notes: points.Notes()}
	if result.Notes.NoLoop != "" {
		return result, nil
	}
	var done atomic.Int64
	return result, parallel.For(ctx, points.Complete(), 256, func(from, to int) {
		var found []nearest.Neighbour
		var members []int
		for i := from; i < to; i++ {
			found, members = points.Index.Nearest(i, m.K-1, found), append(members[:0], i)
			for _, neighbour := range found {
				members = append(members, neighbour.Sample)
			}
			neighbourhood.Mean(result.Signal.At(i), x, members)
		}
		methods.ReportProgress(ctx, "filtering", int(done.Add(int64(to-from))), points.Complete())
	})
}
