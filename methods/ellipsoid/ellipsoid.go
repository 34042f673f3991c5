// Package ellipsoid is the paper's flow-aware ellipsoidal filtration, with its filter and its return times.
//
// Sample i has the ellipsoid {x : (x-xi)ᵀΣi⁻¹(x-xi) ≤ ε²}, where Σi is the second moment, about xi, of its
// neighbours in time and in space. Two samples are joined at the exact scale at which their ellipsoids touch:
//
//	ε(i,j)² = max over s in (0,1) of vᵀ(Σi/s + Σj/(1-s))⁻¹v,  v = xi - xj
//
// The scale has no unit, and does not change when the signal is rotated, shifted or rescaled.
package ellipsoid

import (
	"context"
	"slices"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/cover"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/option"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method is a filtration, a denoiser and a return-time estimator. Make one with [New], and then change its fields.
type Method struct {
	K   int // spatial neighbours, or methods.Auto
	Tau int // temporal neighbours on each side, or methods.Auto
	methods.Cloud
	methods.Query
	Round bool // a control: each ellipsoid becomes the ball of its size, and so loses its direction
}

// New returns the method that chooses everything from the signal.
func New() *Method {
	return &Method{K: methods.Auto, Tau: methods.Auto, Cloud: methods.DefaultCloud(), Query: methods.DefaultQuery()}
}

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	round := param.Bool(&m.Round, "round", "a control: replace each ellipsoid by the ball of its size")
	return slices.Concat(option.Flow(&m.K, &m.Tau), param.List{round}, m.Cloud.Params(), m.Query.Params())
}

// space adds to the cover the neighbours that shaped it.
type space struct {
	*cover.Cover
	flow *geometry.Flow
}

func (s space) Support(i int) (temporal, spatial []int) { return s.flow.Support(i) }

// Build returns a space that is also a [methods.Neighbourhoods], [methods.Streamed] and [methods.Fitted].
func (m *Method) Build(ctx context.Context, x signal.Signal) (methods.Space, error) {
	return m.build(ctx, x)
}

func (m *Method) build(ctx context.Context, x signal.Signal) (space, error) {
	if err := param.Check(m); err != nil {
		return space{}, err
	}
	points, err := cloud.New(ctx, x, m.Cloud)
	if err != nil {
		return space{}, err
	}
	flow := points.Flow(m.K, m.Tau)
	fit := flow.Fit
	if m.Round {
		fit = func(i int, into *geometry.Ellipsoid) { flow.Fit(i, into); into.Round() }
	}
	ellipsoids, err := cover.Ellipsoids(points, m.Query, fit)
	return space{ellipsoids, flow}, err
}

// Denoise replaces each sample by the average of its neighbours.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	return cover.Denoise(ctx, x, m.build)
}

// Returns gives each sample's lag to the first later entry into its ellipsoid.
func (m *Method) Returns(ctx context.Context, x signal.Signal) (methods.Returns, error) {
	return cover.Returns(ctx, x, m.build)
}
