// Package ellipsoid is the paper's flow-aware ellipsoidal filtration, with its filter and its return times.
//
// steps.go has the method in the paper's order, with its equations:
//
//  1. Neighbours (5 to 7): the samples near each one in time, and in space.
//  2. Covariance (8 to 10): their second moment, which shapes the sample's ellipsoid.
//  3. Contact scale (11 to 13): the scale at which two ellipsoids touch, and so their samples are joined.
//  4. Choice of scale (section V): a place along the bar of the longest loop.
//  5. Filter (section V B): the average of the samples in an ellipsoid.
//  6. Returns (21, 22): the time until the signal enters an ellipsoid again.
//
// The example "equations" does all six again in plain loops, and a test checks that the two agree.
//
// The scale has no unit, and does not change when the signal is rotated, shifted or rescaled.
package ellipsoid

import (
	"slices"

	"flowtopo/methods"
	"flowtopo/methods/internal/option"
	"flowtopo/param"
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
