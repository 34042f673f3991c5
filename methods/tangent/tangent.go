// Package tangent is the ellipsoidal filtration that the paper leaves to future work (section VI): a sample's spatial
// neighbours are the nearest of those that move the same way. So the far side of a bottleneck, which flows the other
// way, has no part in its ellipsoid. All else is as in package ellipsoid.
//
// A sample's direction is the least-squares slope over its temporal neighbours, at least one on either side. A sample
// at rest has none, and agrees with every other.
package tangent

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/neighbourhood"
	"flowtopo/methods/internal/option"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method is a filtration, a denoiser and a return-time estimator. Make one with [New], and then change its fields.
type Method struct {
	K, Tau int     // as for the plain ellipsoids
	Angle  float64 // the most, in degrees, by which a spatial neighbour's direction differs; 180 admits all
	methods.Cloud
	methods.Query
}

// New returns the method that leaves out the neighbours which move against a sample.
func New() *Method {
	return &Method{K: methods.Auto, Tau: methods.Auto, Angle: 90, Cloud: methods.DefaultCloud(), Query: methods.DefaultQuery()}
}

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	angle := param.Float(&m.Angle, "angle", "degrees by which a spatial neighbour's direction may differ").Between(1, 180)
	return slices.Concat(option.Flow(&m.K, &m.Tau), param.List{angle}, m.Cloud.Params(), m.Query.Params())
}

// Build returns a space that is also a [methods.Neighbourhoods], [methods.Streamed] and [methods.Fitted].
func (m *Method) Build(ctx context.Context, x signal.Signal) (methods.Space, error) {
	return m.build(ctx, x)
}

type space struct {
	*neighbourhood.Cover
	methods.Fitted
}

func (m *Method) build(ctx context.Context, x signal.Signal) (space, error) {
	points, err := cloud.New(ctx, x, m, m.Cloud)
	if err != nil {
		return space{}, err
	}
	flow := points.Flow(m.K, m.Tau)
	if m.Angle < 180 {
		flow.Nearest = aligned{points.Index, directions(points.Points, flow.Tau()), math.Cos(m.Angle * math.Pi / 180)}.nearest
	}
	ellipsoids, err := neighbourhood.Ellipsoids(points, m.Query, flow.Fit)
	return space{ellipsoids, flow}, err
}

// directions returns a unit vector for each sample, or NaN for one at rest.
func directions(x signal.Signal, tau int) signal.Signal {
	slopes := dsp.Slopes(x, max(tau, 1))
	for i := range slopes.Len() {
		floats.Scale(1/floats.Norm(slopes.At(i), 2), slopes.At(i))
	}
	return slopes
}

// aligned searches among the samples that move the same way.
type aligned struct {
	index       *nearest.Index
	directions  signal.Signal
	leastCosine float64
}

// nearest widens the search until k agree with sample i, or the horizon has no more.
func (a aligned) nearest(i, k int, found []nearest.Neighbour) []nearest.Neighbour {
	from, to := a.index.Span(i)
	k = min(k, to-from)
	for asked := k; ; asked *= 3 {
		found = slices.DeleteFunc(a.index.Nearest(i, asked, found), func(other nearest.Neighbour) bool {
			return floats.Dot(a.directions.At(i), a.directions.At(other.Sample)) < a.leastCosine // false for NaN
		})
		if len(found) >= k || asked >= to-from {
			return found[:min(k, len(found))]
		}
	}
}

// Denoise replaces each sample by the average of its neighbours.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	return neighbourhood.Apply(ctx, x, m.build, neighbourhood.Scaled.Denoise)
}

// Returns gives each sample's lag to the first later entry into its ellipsoid.
func (m *Method) Returns(ctx context.Context, x signal.Signal) (methods.Returns, error) {
	return neighbourhood.Apply(ctx, x, m.build, neighbourhood.Scaled.Returns)
}
