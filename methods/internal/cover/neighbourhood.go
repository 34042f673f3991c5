package cover

import (
	"context"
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
}

func (n *neighbourhood) squaredReach(j int) float64 {
	d := len(n.centre)
	point := n.points.Values[j*d : (j+1)*d]
	if n.shape == nil {
		return nearest.SquaredDistance(n.centre, point) * (1 / (n.ball * n.ball))
	}
	return n.shape.SquaredReach(n.centre, point)
}

// squaredReaches is squaredReach for the samples from the given one on.
func (n *neighbourhood) squaredReaches(into []float64, from int) {
	d := len(n.centre)
	values := n.points.Values[from*d:]
	if n.shape != nil {
		n.shape.SquaredReaches(into, n.centre, values)
		return
	}
	perSquare := 1 / (n.ball * n.ball)
	for k := range into {
		into[k] = nearest.SquaredDistance(n.centre, values[k*d:][:d]) * perSquare
	}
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
			around.sample, around.centre, around.ball = i, c.Points.At(i), c.radius(i)
			switch {
			case c.round:
			case c.Complete() <= mostKept:
				around.shape = c.keptEllipsoid(i)
			default:
				c.fit(i, around.shape)
			}
			visit(&around)
		}
		methods.ReportProgress(ctx, stage, int(done.Add(int64(to-from))), c.Complete())
	})
}
