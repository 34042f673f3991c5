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

const chunk = 128

// neighbourhood is the ball or ellipsoid of one sample.
type neighbourhood struct {
	points signal.Signal
	sample int
	centre []float64
	shape  *geometry.Ellipsoid // nil for a ball
}

func (n *neighbourhood) squaredReach(j int) float64 {
	d := len(n.centre)
	point := n.points.Values[j*d : (j+1)*d]
	if n.shape == nil {
		return nearest.SquaredDistance(n.centre, point)
	}
	return n.shape.SquaredReach(n.centre, point)
}

// radius bounds the distance to any point of the neighbourhood at scale 1.
func (n *neighbourhood) radius() float64 {
	if n.shape == nil {
		return 1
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
			around.sample, around.centre = i, c.Points.At(i)
			if !c.round {
				c.fit(i, around.shape)
			}
			visit(&around)
		}
		methods.ReportProgress(ctx, stage, int(done.Add(int64(to-from))), c.Complete())
	})
}
