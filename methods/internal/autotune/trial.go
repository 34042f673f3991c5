package autotune

import (
	"context"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/geometry"
)

const (
	trialReturns = 400  // the samples whose returns are timed
	fewMissed    = 0.03 // of them
	periodSlack  = 0.25 // how far outside the period's range a return may fall
)

// trial is how well some states show the cycle. It is always judged by the ellipsoidal filtration with derived
// parameters, so that every method gets the same states.
type trial struct {
	*Embedded
	dominant bool
	missed   float64 // the share of returns that do not come at the period; 0 without a steady period
}

func (t trial) settles() bool { return t.dominant && t.missed <= fewMissed }

// beats asks a clear gain of the later, less plain, embedding.
func (t trial) beats(earlier trial) bool {
	if t.dominant && !earlier.dominant {
		return t.missed <= max(earlier.missed, fewMissed)
	}
	return (t.dominant || !earlier.dominant) && t.missed < earlier.missed/2
}

func (e *Embedded) try(ctx context.Context) (trial, error) {
	loop, err := e.Loop(ctx)
	if e.tried = &loop; err != nil || loop.Missing != "" {
		return trial{Embedded: e, missed: 1}, err
	}
	return trial{Embedded: e, dominant: loop.Dominant(), missed: e.missedReturns(loop.Bar.Death)}, nil
}

func (e *Embedded) missedReturns(scale float64) float64 {
	cycle, flow := e.Period(), e.derivedFlow()
	earliest, latest := (1-periodSlack)*cycle.Shortest, (1+periodSlack)*cycle.Longest
	n := e.Complete() - int(latest) // later samples may have no return
	if !cycle.Found || cycle.Drifts() || n <= 0 {
		return 0
	}
	shape, minLag := geometry.NewEllipsoid(e.Points.Dim()), e.MinLag(methods.Auto)
	missed, count := 0, min(n, trialReturns)
	for at := range count {
		i := dsp.Stratified(at, count, n)
		flow.Fit(i, shape)
		lag := float64(e.Index.FirstEntry(i, minLag, func(j int) bool {
			return shape.SquaredReach(e.Points.At(i), e.Points.At(j)) <= scale*scale
		}))
		if lag < earliest || lag > latest {
			missed++
		}
	}
	return float64(missed) / float64(count)
}
