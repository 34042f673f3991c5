package neighbourhood

import (
	"context"
	"slices"
	"sync/atomic"

	"flowtopo/methods"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/parallel"
	"flowtopo/signal"
)

const (
	chunk = 128
	// mostKept is the number of samples up to which ellipsoids are kept for the next scale, and not fitted again.
	mostKept = 4096
)

// neighbourhood is the ball or ellipsoid of one sample.
type neighbourhood struct {
	points signal.Signal
	sample int
	centre []float64
	shape  *geometry.Ellipsoid // nil for a ball
	ball   float64             // its radius at scale 1
	planar geometry.Planar     // either of them, if the states have two dimensions
}

// place moves the neighbourhood to sample i. An ellipsoid's shape must be that sample's already.
func (n *neighbourhood) place(i int, ball float64) {
	n.sample, n.centre, n.ball = i, n.points.At(i), ball
	switch {
	case len(n.centre) != 2:
	case n.shape == nil:
		n.planar = geometry.Disc(n.centre, ball)
	default:
		n.planar = n.shape.Planar(n.centre)
	}
}

func (n *neighbourhood) squaredReach(j int) float64 {
	d := len(n.centre)
	point := n.points.Values[j*d : (j+1)*d]
	switch {
	case d == 2:
		return n.planar.SquaredReach(point[0], point[1])
	case n.shape == nil:
		return nearest.SquaredDistance(n.centre, point) / (n.ball * n.ball)
	}
	return n.shape.SquaredReach(n.centre, point)
}

// appendWithin adds those of a range of samples that lie in the neighbourhood at a scale.
func (n *neighbourhood) appendWithin(members []int, from, to int, scale float64) []int {
	count, most := len(members), scale*scale
	members = slices.Grow(members, to-from)[:count+to-from]
	// Each sample is written before it is tested, so that the test takes no branch.
	if len(n.centre) != 2 {
		for j := from; j < to; j++ {
			if members[count] = j; n.squaredReach(j) <= most {
				count++
			}
		}
		return members[:count]
	}
	planar, values := n.planar, n.points.Values
	for j := from; j < to; j++ {
		if members[count] = j; planar.SquaredReach(values[2*j], values[2*j+1]) <= most {
			count++
		}
	}
	return members[:count]
}

// radius bounds the distance to any point of the neighbourhood at scale 1.
func (n *neighbourhood) radius() float64 {
	if n.shape == nil {
		return n.ball
	}
	return n.shape.Radius
}

// each visits the neighbourhood of every complete sample, on all cores. newVisitor is called once per range of
// samples, so a visitor can keep buffers.
func (c *Cover) each(ctx context.Context, stage string, newVisitor func() func(*neighbourhood)) error {
	var done atomic.Int64
	return parallel.For(ctx, c.Complete(), chunk, func(from, to int) {
		visit, around := newVisitor(), neighbourhood{points: c.Points}
		if !c.round {
			around.shape = geometry.NewEllipsoid(c.Points.Dim())
		}
		for i := from; i < to; i++ {
			switch {
			case c.round:
			case c.Complete() <= mostKept:
				around.shape = c.keptEllipsoid(i)
			default:
				c.fit(i, around.shape)
			}
			around.place(i, c.radius(i))
			visit(&around)
		}
		methods.ReportProgress(ctx, stage, int(done.Add(int64(to-from))), c.Complete())
	})
}
