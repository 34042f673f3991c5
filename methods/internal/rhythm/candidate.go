package rhythm

import (
	"math"
	"slices"

	"flowtopo/methods/internal/dsp"
)

// leastConfidence is that of a cycle that is reported.
const leastConfidence = 0.3

// Candidate is one way to cut the signal into cycles.
type Candidate struct {
	Proposal *Proposal
	Period   float64 // the median, in samples
	Cycles   []Cycle // in order, however doubtful
	Share    float64 // of the signal that was read
	Score    float64 // the log odds of these cycles against none

	// Features and CycleFeatures are what the two networks see. The second is kept only if the search is asked to.
	Features      []float64
	CycleFeatures [][]float64

	clock         clock
	marks         []mark
	longer        float64 // the length that a third of the cycles exceed
	firstHarmonic float64 // the share of the cycle's power in a narrow band round the clock's frequency
	tonePower     float64 // the share of the whole signal's
}

// Likely returns the cycles that are reported.
func (c Candidate) Likely() []Cycle {
	return slices.DeleteFunc(slices.Clone(c.Cycles), func(cycle Cycle) bool { return !cycle.isLikely() })
}

func (c Cycle) isLikely() bool { return !(c.Confidence < leastConfidence) }

// candidates refines the marks of each view of a reading, and scores those that differ.
func (r *reading) candidates(s *Search) (all []Candidate) {
	const (
		ownRange = 0.25 // as a log ratio: marks further from the clock's period are another proposal's
		slack    = 0.03 // of an interval, within which two sets of marks are the same
	)
	for _, b := range []band{edges, bursts, fundamental, roughness, tone} {
		before := *r.workspace
		for _, marks := range r.refine(r.views[b], r.points) {
			linked, intervals := make([]int, 0, len(marks)), r.values.room(len(marks))
			for k, m := range marks {
				if m.linked && !r.skips(marks[k-1].at, m.at) {
					linked, intervals = append(linked, k), append(intervals, m.at-marks[k-1].at)
				}
			}
			interval := dsp.Median(intervals)
			seen := func(c Candidate) bool { return same(marks, c.marks, slack*interval) }
			if len(linked) > 0 && math.Abs(math.Log(interval/r.points)) <= ownRange && !slices.ContainsFunc(all, seen) {
				all = append(all, gather(r, marks, linked, interval).candidate(s))
			}
		}
		r.restore(before)
	}
	return all
}

func (e *evidence) candidate(s *Search) Candidate {
	const surest = 10 // log odds
	c := Candidate{
		Proposal: e.Proposal, Period: dsp.Median(e.over(e.lengths)), Share: e.share,
		clock: e.clock, marks: slices.Clone(e.marks), longer: dsp.Quantile(2.0/3, e.over(e.lengths)),
	}
	c.firstHarmonic, c.tonePower = e.toneShares()
	confidence := e.values.take(len(e.linked))
	c.Cycles = make([]Cycle, len(e.linked))
	for j, features := range e.cycleFeatures() {
		if s.KeepCycleFeatures {
			c.CycleFeatures = append(c.CycleFeatures, slices.Clone(features))
		}
		k := e.linked[j]
		confidence[j] = 1 / (1 + math.Exp(-min(max(s.weights.Cycle.Apply(features), -surest), surest)))
		c.Cycles[j] = Cycle{e.at(e.marks[k-1].at), e.at(e.marks[k].at), confidence[j]}
	}
	c.Features = e.rhythmFeatures(confidence)
	c.Score = s.weights.Rhythm.Apply(c.Features)
	return c
}

// same reports whether two sets of marks have the same intervals.
func same(a, b []mark, slack float64) bool {
	if len(a) != len(b) {
		return false
	}
	for k := 1; k < len(a); k++ {
		if a[k].linked != b[k].linked || math.Abs(a[k].at-a[k-1].at-b[k].at+b[k-1].at) > slack {
			return false
		}
	}
	return true
}
