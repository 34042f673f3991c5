package neighbourhood

import (
	"context"
	"fmt"
	"slices"

	"flowtopo/methods"
	"flowtopo/signal"
)

// AtScales gives what [Cover.Filter], with the query's average, and [Cover.FirstReturns] give at each of a few rising
// scales. Neighbourhoods are nested, so for the mean inside them and for entries it measures each pair only once.
func (c *Cover) AtScales(ctx context.Context, scales []float64) (filtered []signal.Signal, lags [][]int, err error) {
	if len(scales) == 0 || !slices.IsSorted(scales) || !(scales[0] >= 0) {
		return nil, nil, fmt.Errorf("the scales %v must rise from 0 or more", scales)
	}
	filtered, lags = make([]signal.Signal, len(scales)), make([][]int, len(scales))
	if c.query.Average == methods.Median || c.query.Neighbours == methods.Intersect || c.arrival() == methods.Closest {
		for s := 0; s < len(scales) && err == nil; s++ {
			if filtered[s], err = c.Filter(ctx, scales[s], c.query.Average); err == nil {
				lags[s], err = c.FirstReturns(ctx, scales[s])
			}
		}
		return filtered, lags, err
	}
	squares, minLag := make([]float64, len(scales)), max(1, c.MinLag(c.query.MinLag))
	for s, scale := range scales {
		squares[s], filtered[s], lags[s] = scale*scale, c.Samples.Clone(), make([]int, c.Samples.Len())
	}
	return filtered, lags, c.each(ctx, "filtering", func() func(*neighbourhood) {
		w := shells{c, squares, minLag, filtered, lags, make([]float64, len(scales)*(c.Samples.Dim()+1))}
		return w.visit
	})
}

// shells sorts a sample's neighbours by the first of the scales that holds them.
type shells struct {
	*Cover
	squares  []float64 // of the scales
	minLag   int
	filtered []signal.Signal
	lags     [][]int
	sums     []float64 // for each shell, of every channel and then the count
}

func (w shells) visit(around *neighbourhood) {
	i, d, outside := around.sample, w.Samples.Dim(), len(w.squares)
	from, to := w.Index.Span(i)
	clear(w.sums)
	for j, shell := from, outside; j < to; j++ {
		reach := around.squaredReach(j)
		for shell < outside && reach > w.squares[shell] { // a trajectory seldom moves by more than a shell
			shell++
		}
		for shell > 0 && reach <= w.squares[shell-1] {
			if shell--; j-i >= w.minLag && w.lags[shell][i] == 0 {
				w.lags[shell][i] = j - i
			}
		}
		if shell < outside {
			sum := w.sums[shell*(d+1):][:d+1]
			for c, value := range w.Samples.Values[j*d:][:d] {
				sum[c] += value
			}
			sum[d]++
		}
	}
	total := w.sums[:d+1]
	for s, x := range w.filtered {
		for c := 0; s > 0 && c <= d; c++ {
			total[c] += w.sums[s*(d+1)+c]
		}
		for c := range d {
			x.At(i)[c] = total[c] / total[d]
		}
	}
}
