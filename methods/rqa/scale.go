package rqa

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"flowtopo/methods"
)

const (
	fallbackRate = 0.05 // a customary recurrence rate
	rateSamples  = 2000 // a longer signal's scale for a rate is estimated on so many of its states
)

func chooseScale(ctx context.Context, space methods.Neighbourhoods, options Options) (float64, methods.Notes, error) {
	notes, rate := space.Notes(), options.Rate
	if rate <= 0 {
		scale, chosen, err := methods.ChooseScale(ctx, space, options.Scale)
		if err != nil || chosen.NoLoop == "" {
			return scale, chosen, err
		}
		notes, rate = chosen, fallbackRate
	}
	if notes.NoLoop != "" {
		notes.Warn("no loop found: %s; returns are then chance encounters, not periods", notes.NoLoop)
		notes.NoLoop = ""
	}
	scale, err := scaleForRate(ctx, space, options.Neighbours, rate)
	notes.Chose("scale", "%.4g (for a recurrence rate of %g)", scale, rate)
	return scale, notes, err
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
