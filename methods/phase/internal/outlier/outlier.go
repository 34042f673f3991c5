// Package outlier tells outliers from the sharp events of a cycle. An outlier is alone in time, and its phase is
// quiet in other cycles; a heel strike rings, and comes at the same phase each time.
package outlier

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
	"flowtopo/signal"
)

const (
	reach = 4 // samples on either side with which a sample is compared

	// An outlier jumps by more than these multiples of the usual jump at its phase and of the channel's
	// interquartile range.
	overUsual, overRange = 5, 0.25
	// Its neighbours jump by less than a multiple of what is usual at most phases, or than a fraction of its jump.
	overQuiet, overNeighbours = 2.5, 30
	// An event can come early or late by this fraction of a cycle.
	jitter = 1.0 / 16
	// In a sample that has an outlier, less is needed of the other channels.
	overUsualInCompany = 2.5

	fewestInGroup = 32
)

// Repair returns a copy of x with its outliers replaced, and the samples that had one. Waves is the cyclic part of x;
// without a cycle it is zero and the phase is nil.
func Repair(x, waves signal.Signal, phase []float64) (signal.Signal, []int) {
	groups := groupByPhase(phase, x.Len())
	channels := make([]channel, x.Dim())
	for c := range channels {
		channels[c] = measure(x.Channel(c), waves.Channel(c), groups)
		channels[c].doubtEnds(phase)
	}
	repaired := x.Clone()
	var samples []int
	for i := range x.Len() {
		if !slices.ContainsFunc(channels, func(c channel) bool { return c.isOutlier(i) }) {
			continue
		}
		samples = append(samples, i)
		for c, channel := range channels {
			if math.Abs(channel.jumps[i]) > overUsualInCompany*channel.usual[i] {
				repaired.At(i)[c] = waves.At(i)[c] + channel.expected[i]
			}
		}
	}
	return repaired, samples
}

// channel holds, for each sample, the residual that its neighbours lead one to expect, its jump from that, and the
// usual jump at its phase: the larger of their standard deviation and the cycle's own.
type channel struct {
	expected, jumps, usual []float64
	quiet                  float64 // the median of usual
	least                  float64 // jump that can be an outlier
}

func measure(values, wave []float64, groups [][]int) channel {
	const deviationsPerQuartile = 1 / 1.15 // the upper quartile of |z| is 1.15
	n := len(values)
	residual := floats.SubTo(make([]float64, n), values, wave)
	c := channel{expected: make([]float64, n), jumps: make([]float64, n), usual: make([]float64, n)}
	for i, r := range residual {
		var buffer [5]float64
		from := min(max(i-2, 0), n-len(buffer))
		near := append(append(buffer[:0], residual[from:i]...), residual[i+1:from+len(buffer)]...)
		c.expected[i] = quantile(near, 0.5)
		c.jumps[i] = r - c.expected[i]
	}
	deviations, sharpness := make([]float64, len(groups)), make([]float64, len(groups))
	for g, group := range groups {
		sizes := make([]float64, len(group))
		for k, i := range group {
			sizes[k] = math.Abs(c.jumps[i])
			if 0 < i && i < n-1 {
				sharpness[g] = max(sharpness[g], math.Abs(wave[i]-(wave[i-1]+wave[i+1])/2))
			}
		}
		deviations[g] = quantile(sizes, 0.75) * deviationsPerQuartile
	}
	near := max(int(jitter*float64(len(groups))), 1)
	for g, group := range groups {
		usual := 0.0
		for h := g - near; h <= g+near; h++ {
			other := (h + len(groups)) % len(groups)
			usual = max(usual, deviations[other], sharpness[other])
		}
		for _, i := range group {
			c.usual[i] = usual
		}
	}
	c.quiet = quantile(deviations, 0.5)
	c.least = overRange * (quantile(values, 0.75) - quantile(values, 0.25))
	return c
}

// doubtEnds allows near the ends what is usual at any phase, since the phase there is only continued.
func (c channel) doubtEnds(phase []float64) {
	most := floats.Max(c.usual)
	for i, turns := range phase {
		if turns < phase[0]+0.5 || turns > phase[len(phase)-1]-0.5 {
			c.usual[i] = most
		}
	}
}

func (c channel) isOutlier(i int) bool {
	jump := math.Abs(c.jumps[i])
	if c.least == 0 || jump <= max(overUsual*c.usual[i], c.least) { // a channel at rest but for its spikes is made of them
		return false
	}
	for _, beside := range []int{i - 1, i + 1} { // the two sides of a step jump in opposite directions
		if 0 <= beside && beside < len(c.jumps) && -c.jumps[beside]/c.jumps[i] > 0.5 {
			return false
		}
	}
	loud := 0
	for _, other := range c.jumps[max(i-reach, 0):min(i+reach+1, len(c.jumps))] {
		if math.Abs(other) > max(overQuiet*c.quiet, jump/overNeighbours) {
			loud++
		}
	}
	return loud <= 2 // itself, and perhaps another outlier
}

// groupByPhase divides the samples into groups of like phase, in order round the cycle, each about a sample wide.
func groupByPhase(phase []float64, n int) [][]int {
	samples := make([]int, n)
	for i := range samples {
		samples[i] = i
	}
	if phase == nil {
		return [][]int{samples}
	}
	within := func(i int) float64 { return phase[i] - math.Floor(phase[i]) }
	slices.SortFunc(samples, func(a, b int) int { return cmp.Compare(within(a), within(b)) })
	groups := make([][]int, max(n/max(fewestInGroup, int(phase[n-1]-phase[0])), 1))
	for g := range groups {
		groups[g] = samples[g*n/len(groups) : (g+1)*n/len(groups)]
	}
	return groups
}

// quantile reorders values, and interpolates between the two nearest (Hyndman and Fan 1996, definition 7).
func quantile(values []float64, p float64) float64 {
	whole, part := math.Modf(p * float64(len(values)-1))
	k := int(whole)
	return dsp.Select(values, k)*(1-part) + floats.Min(values[min(k+1, len(values)-1):])*part
}
