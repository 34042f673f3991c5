package cover

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/centre"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/nearest"
	"flowtopo/signal"
)

// Denoise filters at the query's scale. Without a loop it returns the signal as it is.
func (c *Cover) Denoise(ctx context.Context) (methods.Denoised, error) {
	scale, notes, err := methods.ChooseScale(ctx, c, c.query.Scale)
	if err != nil || notes.NoLoop != "" {
		return methods.Denoised{Signal: c.Signal.Clone(), Notes: notes}, err
	}
	filtered, err := c.Filter(ctx, scale, c.query.Average)
	return methods.Denoised{Signal: filtered, Notes: notes}, err
}

// Filter finds each sample's neighbours among the states, and averages the signal's own samples.
func (c *Cover) Filter(ctx context.Context, scale float64, average methods.Average) (signal.Signal, error) {
	if !(scale >= 0) {
		return signal.Signal{}, fmt.Errorf("the scale is %g, and must not be negative", scale)
	}
	reduce, gather := centre.Mean, c.inside
	if average == methods.Median {
		reduce = centre.Median
	}
	if c.query.Neighbours == methods.Intersect {
		gather = c.intersecting
	}
	filtered := c.Signal.Clone()
	err := c.each(ctx, "filtering", func() func(*neighbourhood) {
		var members []int
		return func(around *neighbourhood) {
			members = gather(around, scale, members[:0])
			reduce(filtered.At(around.sample), c.Signal, members)
		}
	})
	return filtered, err
}

func (c *Cover) inside(around *neighbourhood, scale float64, members []int) []int {
	c.Index.Runs(around.sample, scale*around.radius(), func(from, to int) {
		for j := from; j < to; j++ {
			if around.squaredReach(j) <= scale*scale {
				members = append(members, j)
			}
		}
	})
	return members
}

// touching lets the pair whose contact set the scale count as intersecting, however it is rounded.
const touching = 1 + 1e-9

func (c *Cover) intersecting(around *neighbourhood, scale float64, members []int) []int {
	scale *= touching
	if c.round {
		return c.inside(around, 2*scale, members)
	}
	offset := make([]float64, len(around.centre))
	from, to := c.Index.Span(around.sample)
	for j := from; j < to; j++ {
		other, point := c.keptEllipsoid(j), c.Points.At(j)
		if reach := scale * (around.radius() + other.Radius); nearest.SquaredDistance(around.centre, point) > reach*reach {
			continue
		}
		if j == around.sample ||
			geometry.Contact(floats.SubTo(offset, around.centre, point), around.shape.Sigma, other.Sigma) <= scale {
			members = append(members, j)
		}
	}
	return members
}
