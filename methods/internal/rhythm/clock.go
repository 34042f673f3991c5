package rhythm

import (
	"math"
	"sort"

	"flowtopo/methods/internal/dsp"
)

const (
	shortestPeriod = 3.0 // samples
	fewestTurns    = 1.5
	// A cycle is read at one point for each of its samples, within these bounds.
	fewestPoints, mostPoints = 8, 48
	// A survey reads so many cycles of a long signal, in excerpts.
	surveyTurns, excerptTurns = 48, 12
)

// Proposal is a guess at how fast the cycles pass.
type Proposal struct {
	Source        Source
	Period, turns float64
	// time gives the moment at which some number of turns has passed, and the period there.
	time func(turn float64) (at, period float64)
}

func steady(samples int, period float64) *Proposal {
	return &Proposal{Steady, period, float64(samples-1) / period, func(turn float64) (float64, float64) {
		return turn * period, period
	}}
}

// drifting follows a rough phase, given in turns for each sample, without its wobble within a cycle. It returns nil if
// the phase makes too few turns, or too many.
func drifting(source Source, phase []float64) *Proposal {
	const knots, smoothing = 8, 0.4 // in a turn; in turns
	rising := make([]float64, len(phase))
	for i := 1; i < len(phase); i++ {
		rising[i] = max(rising[i-1], phase[i]-phase[0])
	}
	last := len(phase) - 1
	turns := rising[last]
	if !(turns >= fewestTurns) || float64(last) < shortestPeriod*turns {
		return nil
	}
	spans, before := make([]float64, int(turns*knots)), 0.0
	for k := range spans {
		turn := turns * float64(k+1) / float64(len(spans))
		i := min(sort.SearchFloat64s(rising, turn), last)
		at := float64(i) - (rising[i]-turn)/max(rising[i]-rising[i-1], 1e-12)
		spans[k], before = at-before, at
	}
	spans = dsp.Smooth(spans, knots*smoothing)
	times := make([]float64, len(spans)+1)
	for k, span := range spans {
		times[k+1] = times[k] + span
	}
	stretch, perTurn := float64(last)/times[len(spans)], float64(len(spans))/turns
	return &Proposal{source, stretch * perTurn * dsp.Median(spans), turns, func(turn float64) (float64, float64) {
		at := turn * perTurn
		return stretch * dsp.Interpolate(times, at), stretch * perTurn * spans[min(int(at), len(spans)-1)]
	}}
}

// clock holds the times at which a proposal has the signal read: evenly spaced in phase.
type clock struct {
	*Proposal
	times, steps []float64 // in samples; a step is the spacing of the points at that time
	points       float64   // in a cycle
	share        float64   // of the signal that it covers: under 1 if it has only excerpts
}

// clock covers the whole signal, or else evenly spread excerpts if those would save much.
func (p *Proposal) clock(whole bool) clock {
	turns := p.turns
	if !whole && turns > 1.5*surveyTurns {
		turns = surveyTurns
	}
	const excerpts = surveyTurns / excerptTurns
	c := clock{Proposal: p, points: min(max(p.Period, fewestPoints), mostPoints), share: turns / p.turns}
	count := int(turns*c.points) + 1
	c.times, c.steps = make([]float64, count), make([]float64, count)
	for k := range count {
		skipped := (p.turns - turns) * (float64(k*excerpts/count) + 0.5) / excerpts
		c.times[k], c.steps[k] = p.time(float64(k)/c.points + skipped)
		c.steps[k] /= c.points
	}
	return c
}

// at returns the time of a position between two points.
func (c clock) at(position float64) float64 { return dsp.Interpolate(c.times, position) }

// skips reports whether two positions lie in different excerpts.
func (c clock) skips(from, to float64) bool {
	excerpt := func(position float64) int {
		return int(math.Floor(position)) * (surveyTurns / excerptTurns) / len(c.times)
	}
	return c.share < 1 && excerpt(from) != excerpt(to+1)
}
