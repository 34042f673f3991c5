// Package ellipsoid is the paper's flow-aware ellipsoidal filtration, with its filter and its return times. These are
// its steps, by the paper's equation numbers, and where each is done at speed. The example "equations" has them all in a
// hundred plain lines, and a test checks that the two agree.
//
//  1. Neighbours (5 to 7). Those of sample i are the samples within τ steps in time, and the k nearest in space:
//     [geometry.Flow.Support].
//  2. Covariance (8). Σi is their second moment about xi itself, and gives the ellipsoid (10),
//     {x : (x-xi)ᵀΣi⁻¹(x-xi) ≤ ε²}: [geometry.Flow.Fit].
//  3. Contact scale (11 to 13). The paper tests ellipsoids for intersection on a grid of scales. Solving that test for ε
//     gives the exact scale at which samples i and j are joined, ε² = max over s in (0,1) of vᵀ(Σi/s + Σj/(1-s))⁻¹v with
//     v = xi - xj: [geometry.Contact].
//  4. Choice of scale (section V). The longest H1 bar is the signal's loop, and ε is a place along it:
//     [methods.ChooseScale].
//  5. Filter (section V B). A sample becomes the average of those in its ellipsoid: [neighbourhood.Cover.Filter].
//  6. Returns (21, 22). A sample returns when the signal first enters its ellipsoid again:
//     [neighbourhood.Cover.FirstReturns].
//
// The scale has no unit, and does not change when the signal is rotated, shifted or rescaled.
package ellipsoid

import (
	"context"
	"slices"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/neighbourhood"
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
	*neighbourhood.Cover
	methods.Fitted
}

// Build takes steps 1 to 3. It returns a space that is also a [methods.Neighbourhoods], [methods.Streamed] and
// [methods.Fitted].
func (m *Method) Build(ctx context.Context, x signal.Signal) (methods.Space, error) {
	return m.build(ctx, x)
}

func (m *Method) build(ctx context.Context, x signal.Signal) (space, error) {
	points, err := cloud.New(ctx, x, m, m.Cloud)
	if err != nil {
		return space{}, err
	}
	flow := points.Flow(m.K, m.Tau)
	fit := flow.Fit
	if m.Round {
		fit = func(i int, into *geometry.Ellipsoid) { flow.Fit(i, into); into.Round() }
	}
	ellipsoids, err := neighbourhood.Ellipsoids(points, m.Query, fit)
	return space{ellipsoids, flow}, err
}

// Denoise replaces each sample by the average of its neighbours: steps 1 to 5.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	return neighbourhood.Denoise(ctx, x, m.build)
}

// Returns gives each sample's lag to the first later entry into its ellipsoid: steps 1 to 4, and 6.
func (m *Method) Returns(ctx context.Context, x signal.Signal) (methods.Returns, error) {
	return neighbourhood.Returns(ctx, x, m.build)
}
