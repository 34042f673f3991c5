// Package canova is the purely spatial ellipsoidal filtration after Canova, Kališnik, Moser, Rieck and Žegarac,
// "Persistent Homology via Ellipsoids" (2025). Every ellipsoid has the same axes; only its direction comes from
// the data, by principal component analysis of the nearest samples. The order of the samples plays no part.
//
// The scale is the length of the long half-axes, in the signal's units.
package canova

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/neighbourhood"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method is a filtration. Make one with [New], and then change its fields.
type Method struct {
	K        int     // the nearest samples that give the direction
	Ratio    float64 // of the long axes to the short ones
	LongAxes int     // the dimension of the tangent space
	methods.Cloud
}

// New returns the method for a curve, with one axis three times as long as the others.
func New() *Method { return &Method{K: 20, Ratio: 3, LongAxes: 1, Cloud: methods.DefaultCloud()} }

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	return slices.Concat(param.List{
		param.Int(&m.K, "k", "nearest samples in space that give an ellipsoid its direction").AtLeast(1),
		param.Float(&m.Ratio, "ratio", "length of the long axes over that of the short ones").Between(1, 1e4),
		param.Int(&m.LongAxes, "long_axes", "number of long axes: 1 for a curve, 2 for a surface").AtLeast(1),
	}, m.Cloud.Params())
}

// Build returns a space that is also a [methods.Neighbourhoods].
func (m *Method) Build(ctx context.Context, x signal.Signal) (methods.Space, error) {
	points, err := cloud.New(ctx, x, m, m.Cloud)
	if err != nil {
		return nil, err
	}
	settings := *m
	fit := func(i int, into *geometry.Ellipsoid) { settings.fit(points, i, into) }
	return neighbourhood.Ellipsoids(points, methods.DefaultQuery(), fit)
}

func (m *Method) fit(points *cloud.Cloud, i int, into *geometry.Ellipsoid) {
	members := []int{i}
	for _, neighbour := range points.Index.Nearest(i, m.K, nil) {
		members = append(members, neighbour.Sample)
	}
	d := into.Dim
	mean := make([]float64, d)
	neighbourhood.Mean(mean, points.Points, members)
	clear(into.Sigma)
	for _, j := range members {
		into.Add(1, mean, points.Points.At(j))
	}
	_, axes := into.Axes()

	clear(into.Sigma)
	origin := make([]float64, d)
	for k := range d {
		squaredLength := 1.0
		if k < d-m.LongAxes {
			squaredLength /= m.Ratio * m.Ratio
		}
		into.Add(squaredLength, origin, mat.Col(nil, k, axes))
	}
	into.Finish(0)
}
