package cover

import (
	"context"
	"sync/atomic"

	"flowtopo/methods"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/oval"
	"flowtopo/methods/internal/parallel"
	"flowtopo/signal"
)

const chunk = 128

// neighbourhood is the ball or ellipsoid of one sample.
type neighbourhood struct {
	points signal.Signal
	sample int
	centre []float64
	shape  *oval.Oval // nil for a ball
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
			around.shape = oval.New(c.Points.Dim())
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

// chooseScale returns the query's scale as a number. If there is none, the notes say why.
func (c *Cover) chooseScale(ctx context.Context) (float64, methods.Notes, error) {
	notes := c.Notes()
	if c.query.Scale.IsFixed() && notes.NoLoop != "" {
		notes.Warn("%s", notes.NoLoop) // the user's own scale needs no loop
		notes.NoLoop = ""
	}
	var loop methods.Loop
	if notes.NoLoop == "" && !c.query.Scale.IsFixed() {
		var err error
		if loop, err = methods.FindLoop(ctx, c); err != nil {
			return 0, notes, err
		}
		stretch := c.Stretch()
		notes.Chose("stretch", "samples %d to %d", stretch[0], stretch[len(stretch)-1])
		loop.Describe(&notes)
	}
	if notes.NoLoop != "" {
		return 0, notes, nil
	}
	scale := c.query.Scale.Of(loop.Bar)
	if c.query.Scale.IsFixed() {
		notes.Chose("scale", "%g", scale)
	} else {
		notes.Chose("scale", "%.4g (%s)", scale, c.query.Scale)
	}
	return scale, notes, nil
}
