package rhythm

import (
	"math"
	"slices"
)

// The network scores each candidate alone. Some things show only in comparison.
const clearly = 3 // log odds

// compare returns the candidates with their scores adjusted for each other, and for those of the survey.
func compare(candidates, survey []Candidate, prior Prior) []Candidate {
	candidates = slices.Clone(candidates)
	strong := slices.DeleteFunc(slices.Clone(survey), func(c Candidate) bool { return c.Score <= clearly })
	for k, c := range candidates {
		if slices.ContainsFunc(strong, c.yieldsTo) {
			candidates[k].Score -= clearly
		}
	}
	favourFuller(candidates, prior)
	others := prior.sorted(slices.DeleteFunc(slices.Clone(candidates),
		func(c Candidate) bool { return c.Proposal.Source == Loop }))
	for k, c := range candidates {
		if c.Proposal.Source == Loop && len(others) > 0 {
			candidates[k].Score = c.loopScore(others[0])
		}
	}
	return candidates
}

// favourFuller breaks near ties between readings of the best rhythm, for the one with more cycles that are likely to be
// right. The network can hardly tell a reading that passes over premature beats from a rhythm with pauses.
func favourFuller(candidates []Candidate, prior Prior) {
	const weight = 10 // log odds, for a factor of e
	sorted := prior.sorted(candidates)
	if len(sorted) == 0 {
		return
	}
	period, expected := sorted[0].Period, sorted[0].expected()
	for k, c := range candidates {
		if math.Abs(math.Log(c.Period/period)) < 2*samePeriod/3 {
			candidates[k].Score += max(min(weight*math.Log(c.expected()/expected), clearly), -clearly)
		}
	}
}

// expected returns the number of right cycles to expect in the whole signal.
func (c Candidate) expected() (count float64) {
	for _, cycle := range c.Likely() {
		count += cycle.Confidence / c.Share
	}
	return count
}

// yieldsTo reports whether c is only a multiple of a faster rhythm, or a swell under a stronger wave. The network
// forgives a rhythm any steady tone on top of it, which is right for hum, but not for one only a few times as fast.
func (c Candidate) yieldsTo(faster Candidate) bool {
	const harmonic, hum, most = 2.7, 10, 0.6
	ratio := c.Period / faster.Period
	swell := ratio > harmonic && faster.tonePower > most
	return faster.Score > clearly && ratio < hum && (swell || c.onlyRepeats(faster.Period))
}

// onlyRepeats reports whether c's period is a multiple of another, and has no power at its own frequency. A stride has
// some, and a pair of heartbeats has not.
func (c Candidate) onlyRepeats(period float64) bool {
	const leastOwn, whole = 0.02, 0.05
	ratio := c.Period / period
	return ratio > 1.5 && math.Abs(ratio/math.Round(ratio)-1) < whole && c.firstHarmonic < leastOwn
}

// loopScore lets a dominant loop lead if it counts the turns as the best other candidate does. If it counts otherwise,
// it must be clearly better: its clock can pass over a beat of another shape, and hide the gap from the network.
func (c Candidate) loopScore(best Candidate) float64 {
	const slack, lead = 0.02, 0.1
	own, other := float64(len(c.Likely()))/c.Share, float64(len(best.Likely()))/best.Share
	if math.Abs(own-other) <= 1+slack*other && math.Abs(math.Log(c.Period/best.Period)) < 3*slack &&
		c.Score > max(best.Score-clearly, 0) {
		return max(c.Score, best.Score+lead)
	}
	return c.Score - clearly
}
