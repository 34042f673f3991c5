// Package rips is the Vietoris-Rips filtration, with the filter and the return times that its balls give.
//
// The scale is the balls' radius: half the distance between two samples, and half of what Ripser prints.
package rips

import (
	"context"
	"slices"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/neighbourhood"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method is a filtration, a denoiser and a return-time estimator. Make one with [New], and then change its fields.
type Method struct {
	methods.Cloud
	methods.Query
}

// New returns the method that chooses everything from the signal.
func New() *Method { return &Method{Cloud: methods.DefaultCloud(), Query: methods.DefaultQuery()} }

// Params binds the method's parameters.
func (m *Method) Params() param.List { return slices.Concat(m.Cloud.Params(), m.Query.Params()) }

// space adds to the cover the stability of balls.
type space struct{ *neighbourhood.Cover }

// Bound is the cover itself: moving both ends of an edge that far adds twice as much to its length, and so as much to
// its scale (Chazal, de Silva and Oudot 2014). A grid adds a step, and joins nothing before its first scale.
func (s space) Bound(cover float64) float64 {
	if g := s.Grid(); g.Count > 1 {
		return max(g.From, cover+(g.To-g.From)/float64(g.Count-1))
	}
	return cover
}

// Build returns a space that is also a [methods.Neighbourhoods], [methods.Streamed] and [methods.Stable].
func (m *Method) Build(ctx context.Context, x signal.Signal) (methods.Space, error) {
	return m.build(ctx, x)
}

func (m *Method) build(ctx context.Context, x signal.Signal) (space, error) {
	points, err := cloud.New(ctx, x, m, m.Cloud)
	if err != nil {
		return space{}, err
	}
	return space{neighbourhood.Balls(points, m.Query)}, nil
}

// Denoise replaces each sample by the average of its neighbours.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	return neighbourhood.Apply(ctx, x, m.build, neighbourhood.Scaled.Denoise)
}

// Returns gives each sample's lag to the first later entry into its ball.
func (m *Method) Returns(ctx context.Context, x signal.Signal) (methods.Returns, error) {
	return neighbourhood.Apply(ctx, x, m.build, neighbourhood.Scaled.Returns)
}
