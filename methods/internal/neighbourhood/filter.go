package neighbourhood

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/nearest"
	"flowtopo/signal"
)

// Filter finds each sample's neighbours among the states, and averages the signal's own samples.
func (c *Cover) Filter(ctx context.Context, scale float64, average methods.Average) (signal.Signal, error) {
	if !(scale >= 0) {
		return signal.Signal{}, fmt.Errorf("the scale is %g, and must not be negative", scale)
	}
	reduce, gather := Mean, c.inside
	if average == methods.Median {
		reduce = Median
	}
	if c.query.Neighbours == methods.Intersect {
		gather = c.intersecting
	}
	filtered := c.Samples.Clone()
	err := c.each(ctx, "filtering", func() func(*neighbourhood) {
		var members []int
		return func(around *neighbourhood) {
			members = gather(around, scale, members[:0])
			reduce(filtered.At(around.sample), c.Samples, members)
		}
	})
	return filtered, err
}

func (c *Cover) inside(around *neighbourhood, scale float64, members []int) []int {
	c.Index.Runs(around.sample, scale*around.radius(), func(from, to int) {
		members = around.appendWithin(members, from, to, scale)
	})
	return members
}

// touching lets the pair whose contact set the scale count as intersecting, however it is rounded.
const touching = 1 + 1e-9

func (c *Cover) intersecting(around *neighbourhood, scale float64, members []int) []int {
	scale *= touching
	if c.round && c.radii == nil {
		return c.inside(around, 2*scale, members)
	}
	offset := make([]float64, len(around.centre))
	from, to := c.Index.Span(around.sample)
	for j := from; j < to; j++ {
		if j == around.sample || c.joined(around, j, scale, offset) {
			members = append(members, j)
		}
	}
	return members
}

// joined reports whether the filtration has the edge to sample j at the scale. It overwrites offset.
func (c *Cover) joined(around *neighbourhood, j int, scale float64, offset []float64) bool {
	point := c.Points.At(j)
	squared := nearest.SquaredDistance(around.centre, point)
	if c.round {
		return squared <= 4*scale*scale*around.ball*c.radii[j]
	}
	other := c.keptEllipsoid(j)
	reach := scale * (around.radius() + other.Radius)
	return squared <= reach*reach &&
		geometry.Contact(floats.SubTo(offset, around.centre, point), around.shape.Sigma, other.Sigma) <= scale
}
