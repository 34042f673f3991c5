package rqa

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"flowtopo/methods"
)

const (
	fallbackRate = 0.05 // a customary recurrence rate
	tieShare     = 1e-9 // scales that differ by less are equal but for rounding
	rateSamples  = 2000 // a longer signal's scale for a rate is estimated on so many of its states
)

// chooseScale also returns the recurrence rate that it aimed at, or 0.
func chooseScale(
	ctx context.Context, space methods.Neighbourhoods, options Options,
) (scale, rate float64, notes methods.Notes, err error) {
	notes, rate = space.Notes(), options.Rate
	if rate <= 0 {
		scale, chosen, err := methods.ChooseScale(ctx, space, options.Scale)
		if err != nil || chosen.NoLoop == "" {
			return scale, 0, chosen, err
		}
		notes, rate = chosen, fallbackRate
	}
	if notes.NoLoop != "" {
		notes.Warn("no loop found: %s; returns are then chance encounters, not periods", notes.NoLoop)
		notes.NoLoop = ""
	}
	scale, err = scaleForRate(ctx, space, options.Neighbours, rate)
	notes.Chose("scale", "%.4g (for a recurrence rate of %g)", scale, rate)
	return scale, rate, notes, err
}

// checkRate warns if the plot misses the rate that set its scale by more than a pair of cells, or an estimate, explains.
func (r *Result) checkRate(ctx context.Context, space methods.Neighbourhoods, rule methods.Membership,
	wanted float64) error {
	n, tolerance := float64(r.Plot.Len()), 0.01
	if n > rateSamples {
		tolerance = 0.05
	}
	if wanted == 0 || math.Abs(r.Rate-wanted) <= max(tolerance*wanted, 2/(n*n)) {
		return nil
	}
	cause := fmt.Sprintf("the scale was estimated on %d of the states", rateSamples)
	if wanted < 1/n {
		cause = "the main diagonal alone gives more"
	} else if r.Scale == 0 {
		cause = "equal states tie at the scale 0, so no lower rate is possible; a higher embedding dimension tells them apart"
	} else if r.Rate > wanted {
		below, err := newPlot(ctx, space, r.Scale*(1-tieShare), rule)
		if err != nil {
			return err
		}
		if lower := below.rate(); lower < wanted {
			cause = fmt.Sprintf("many distances tie at this scale, and any smaller one gives at most %.4g", lower)
		}
	}
	r.Notes.Warn("the recurrence rate is %.4g and not %g: %s", r.Rate, wanted, cause)
	return nil
}

// scaleForRate returns the least scale at which the given share of the cells is set.
func scaleForRate(
	ctx context.Context, space methods.Neighbourhoods, rule methods.Membership, rate float64,
) (float64, error) {
	// Evenly spaced states could all fall on one phase of the cycle.
	n := space.Complete()
	samples := rand.New(rand.NewPCG(1, 1)).Perm(n)[:min(n, rateSamples)]
	slices.Sort(samples)
	scales, err := pairScales(ctx, space, rule, samples)
	if err != nil {
		return 0, err
	}
	slices.Sort(scales)
	offDiagonal := (rate*float64(n) - 1) / float64(n-1) // the main diagonal is always set
	rank := int(math.Ceil(offDiagonal*float64(len(scales)) - 1e-6))
	if rank < 1 {
		return 0, nil
	}
	return scales[min(rank, len(scales))-1], nil
}

// pairScales returns the scale at which each cell off the main diagonal is set; of mirror images that are always
// set together, one.
func pairScales(
	ctx context.Context, space methods.Neighbourhoods, rule methods.Membership, samples []int,
) ([]float64, error) {
	var scales []float64
	if rule == methods.Intersect {
		edges, err := space.Edges(ctx, samples)
		for v := 0; err == nil && v < len(samples); v++ {
			scales = append(scales, edges.Row(v)...)
		}
		return scales, err
	}
	for v, i := range samples {
		for _, j := range samples[:v] {
			scales = append(scales, space.Reach(i, j), space.Reach(j, i))
		}
	}
	return scales, ctx.Err()
}
