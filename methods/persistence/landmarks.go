package persistence

import (
	"context"
	"math"
	"slices"

	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/parallel"
	"flowtopo/signal"
)

// Landmarks returns, in rising order, count samples that are spread evenly over the points: the first, and then
// always the one farthest from those chosen. They are fewer if the points have fewer distinct values. Every point
// lies within the distance cover of one, so each end of a Rips bar moves by at most cover, as a radius.
func Landmarks(ctx context.Context, points signal.Signal, count int) (samples []int, cover float64, err error) {
	const chunk = 1 << 14
	n := points.Len()
	gaps := slices.Repeat([]float64{math.Inf(1)}, n) // squared, to the nearest landmark
	farthest := make([]int, (n+chunk-1)/chunk)
	next := 0
	for n > 0 && len(samples) < count && gaps[next] > 0 {
		samples = append(samples, next)
		landmark := points.At(next)
		err := parallel.For(ctx, n, chunk, func(from, to int) {
			best := from
			for i := from; i < to; i++ {
				gaps[i] = min(gaps[i], nearest.SquaredDistance(landmark, points.At(i)))
				if gaps[i] > gaps[best] {
					best = i
				}
			}
			farthest[from/chunk] = best
		})
		if err != nil {
			return nil, 0, err
		}
		for _, i := range farthest {
			if gaps[i] > gaps[next] {
				next = i
			}
		}
		cover = math.Sqrt(gaps[next])
	}
	slices.Sort(samples)
	return samples, cover, nil
}
