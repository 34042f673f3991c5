// Package neighbourhood gives each state of a cloud a ball or an ellipsoid, and denoises and times returns with them.
package neighbourhood

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/mat"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/persistence"
)

// Cover implements methods.Neighbourhoods. It fits ellipsoids as they are needed, so a long recording costs no memory
// for them.
type Cover struct {
	*cloud.Cloud
	query methods.Query
	fit   geometry.Fit
	round bool      // every neighbourhood is a ball
	radii []float64 // of the balls at scale 1; nil if all are 1
	kept  func() []atomic.Pointer[geometry.Ellipsoid]
}

// Balls covers the cloud with balls whose radius is the scale.
func Balls(points *cloud.Cloud, query methods.Query) *Cover {
	c := newCover(points, query, nil)
	c.round = true
	return c
}

// ScaledBalls covers the cloud with balls whose radius is the scale times their own rᵢ, which is positive. Two samples
// at a distance d are joined at d/(2√(rᵢrⱼ)).
func ScaledBalls(points *cloud.Cloud, query methods.Query, radii []float64) *Cover {
	c := Balls(points, query)
	c.radii = radii
	return c
}

// radius returns that of sample i's ball at scale 1.
func (c *Cover) radius(i int) float64 {
	if c.radii == nil {
		return 1
	}
	return c.radii[i]
}

// Ellipsoids covers the cloud with the ellipsoids that fit gives.
func Ellipsoids(points *cloud.Cloud, query methods.Query, fit geometry.Fit) (*Cover, error) {
	return newCover(points, query, fit), geometry.CheckDim(points.Points)
}

func newCover(points *cloud.Cloud, query methods.Query, fit geometry.Fit) *Cover {
	kept := sync.OnceValue(func() []atomic.Pointer[geometry.Ellipsoid] {
		return make([]atomic.Pointer[geometry.Ellipsoid], points.Complete())
	})
	return &Cover{Cloud: points, query: query, fit: fit, kept: kept}
}

// Edges returns the scale at which the neighbourhoods of each pair of the given samples first touch.
func (c *Cover) Edges(ctx context.Context, samples []int) (*persistence.Edges, error) {
	return c.Measure(samples, func() (*persistence.Edges, error) {
		source, err := c.contacts(ctx, samples)
		if err != nil {
			return nil, err
		}
		return geometry.Store(ctx, source)
	})
}

// Source returns the scales of Edges without storing them.
func (c *Cover) Source(ctx context.Context, samples []int) (persistence.Source, error) {
	if err := c.CheckSamples(samples); err != nil {
		return nil, err
	}
	source, err := c.contacts(ctx, samples)
	return c.OnGrid(source), err
}

func (c *Cover) contacts(ctx context.Context, samples []int) (persistence.Source, error) {
	if !c.round {
		return geometry.NewContacts(ctx, c.Points, samples, c.fit)
	}
	halves := geometry.NewDistances(c.Points.Select(samples), 0.5)
	if c.radii == nil {
		return halves, nil
	}
	return geometry.Raised(halves, func(half float64, e persistence.Edge) float64 {
		return half / math.Sqrt(c.radii[samples[e.U]]*c.radii[samples[e.V]])
	}), nil
}

// Shape returns Σ of sample i's neighbourhood.
func (c *Cover) Shape(i int) *mat.SymDense {
	d := c.Points.Dim()
	if !c.round {
		return mat.NewSymDense(d, slices.Clone(c.keptEllipsoid(i).Sigma))
	}
	ball := mat.NewSymDense(d, nil)
	for k := range d {
		ball.SetSym(k, k, c.radius(i)*c.radius(i))
	}
	return ball
}

// Reach returns the least scale at which sample j lies in sample i's neighbourhood.
func (c *Cover) Reach(i, j int) float64 {
	around := neighbourhood{points: c.Points}
	if !c.round {
		around.shape = c.keptEllipsoid(i)
	}
	around.place(i, c.radius(i))
	return math.Sqrt(around.squaredReach(j))
}

// keptEllipsoid returns sample i's ellipsoid, fitted once, for queries that come back to the same samples.
func (c *Cover) keptEllipsoid(i int) *geometry.Ellipsoid {
	slot := &c.kept()[i]
	shape := slot.Load()
	if shape == nil {
		shape = geometry.NewEllipsoid(c.Points.Dim())
		c.fit(i, shape)
		slot.Store(shape)
	}
	return shape
}
