// Package cknn is the continuous k-nearest-neighbour filtration of Berry and Sauer, "Consistent Manifold Representation
// for Topological Data Analysis" (2019), with the filter and the return times that its balls give.
//
// With rᵢ the distance from sample i to its k-th nearest other sample, two samples at a distance d are joined at
//
//	ε(i,j) = d / (2√(rᵢrⱼ))
//
// which is half of their δ, as the Rips scale is half a distance. Sample i's neighbourhood is the ball of radius ε·rᵢ.
// Like an ellipsoid it adapts to the density and its scale has no unit, but it has no direction.
package cknn

import (
	"context"
	"math"
	"slices"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/neighbourhood"
	"flowtopo/methods/internal/parallel"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method is a filtration, a denoiser and a return-time estimator. Make one with [New], and then change its fields.
type Method struct {
	K int // which nearest other sample gives a ball its radius; the furthest, if there are fewer
	methods.Cloud
	methods.Query
}

// New returns the method with as many neighbours as the paper's ellipsoids have in space.
func New() *Method {
	return &Method{K: 20, Cloud: methods.DefaultCloud(), Query: methods.DefaultQuery()}
}

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	k := param.Int(&m.K, "k", "a ball's radius is in proportion to the distance to the k-th nearest other sample").AtLeast(1)
	return slices.Concat(param.List{k}, m.Cloud.Params(), m.Query.Params())
}

// Build returns a space that is also a [methods.Neighbourhoods] and [methods.Streamed].
func (m *Method) Build(ctx context.Context, x signal.Signal) (methods.Space, error) {
	return m.build(ctx, x)
}

func (m *Method) build(ctx context.Context, x signal.Signal) (*neighbourhood.Cover, error) {
	points, err := cloud.New(ctx, x, m, m.Cloud)
	if err != nil {
		return nil, err
	}
	radii, floor := make([]float64, points.Complete()), geometry.LeastVariance(points.Points)
	err = parallel.For(ctx, len(radii), 256, func(from, to int) {
		var found []nearest.Neighbour
		for i := from; i < to; i++ {
			found = points.Index.Nearest(i, m.K, found)
			radii[i] = math.Sqrt(max(found[len(found)-1].Squared, floor))
		}
	})
	if slices.Contains(radii, math.Sqrt(floor)) {
		points.Warn("some samples equal all their nearest, so their balls hardly grow; raise k")
	}
	return neighbourhood.ScaledBalls(points, m.Query, radii), err
}

// Denoise replaces each sample by the average of its neighbours.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	return neighbourhood.Apply(ctx, x, m.build, neighbourhood.Scaled.Denoise)
}

// Returns gives each sample's lag to the first later entry into its ball.
func (m *Method) Returns(ctx context.Context, x signal.Signal) (methods.Returns, error) {
	return neighbourhood.Apply(ctx, x, m.build, neighbourhood.Scaled.Returns)
}
