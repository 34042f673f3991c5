package neighbourhood

import (
	"context"
	"math"

	"flowtopo/methods"
)

// FirstReturns gives each sample's lag to the first return into its neighbourhood from outside, or 0 for none.
func (c *Cover) FirstReturns(ctx context.Context, scale float64) ([]int, error) {
	minLag, arrival := c.MinLag(c.query.MinLag), c.arrival()
	lags := make([]int, c.Samples.Len())
	visit := func(around *neighbourhood) {
		lag := c.Index.FirstEntry(around.sample, minLag, func(j int) bool { return around.squaredReach(j) <= scale*scale })
		if arrival == methods.Closest {
			lag = around.closestPass(lag)
		}
		lags[around.sample] = lag
	}
	return lags, c.each(ctx, "timing returns", func() func(*neighbourhood) { return visit })
}

func (c *Cover) arrival() methods.Arrival {
	if c.query.Arrival == methods.Closest || c.query.Arrival == methods.AutoArrival && c.Automatic() {
		return methods.Closest
	}
	return methods.Entry
}

// closestPass returns the lag at which the trajectory, having entered at the given lag, comes deepest into the
// neighbourhood. It looks half as far again, which on a loop stops short of the next pass.
func (n *neighbourhood) closestPass(entry int) int {
	closest, least := entry, math.Inf(1)
	for lag := entry; lag <= entry+entry/2 && n.sample+lag < n.points.Len(); lag++ {
		if reach := n.squaredReach(n.sample + lag); reach < least {
			closest, least = lag, reach
		}
	}
	return closest
}
