package sweepplot

import (
	"math"
	"slices"
	"strconv"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
)

// series is all that one method gave on one data set.
type series struct {
	method, title string
	axes          []int // those along which it varies
	samples       []sample
}

func (s series) varies(axis int) bool { return slices.Contains(s.axes, axis) }

func (p plotting) seriesOf(set []sample) []series {
	var all []series
	for _, samples := range summary.GroupBy(set, func(s sample) string { return s.Method }) {
		s := series{method: samples[0].Method, title: MethodTitle(samples[0].Method), samples: samples}
		for axis := range p.axes {
			// Not by the values that are there: failed jobs must leave a gap, and not a level line.
			if len(p.axes[axis].Values) > 1 && slices.ContainsFunc(samples, func(s sample) bool { return s.Point[axis] != "" }) {
				s.axes = append(s.axes, axis)
			}
		}
		all = append(all, s)
	}
	return all
}

// noAxis is the free axis of a series that is held on all of them.
const noAxis = -1

// held fixes a series on all its axes but one, at the values of its featured job, and says so in its title.
func (p plotting) held(s series, free int) series {
	at := s.samples[0].Point
	if i := slices.IndexFunc(p.featured, func(j summary.Job[trial.Channel]) bool {
		return j.Dataset == s.samples[0].Dataset && j.Method == s.method
	}); i >= 0 {
		at = p.featured[i].Point
	}
	fixed := slices.DeleteFunc(slices.Clone(s.axes), func(axis int) bool { return axis == free })
	for _, axis := range fixed {
		s.title += ", " + describe(p.axes[axis], at[axis])
		s.samples = summary.Filtered(s.samples, func(s sample) bool { return s.Point[axis] == at[axis] })
	}
	return s
}

func (s sample) isIn(facet string) bool { return s.facet == facet || s.facet == "" }

func (s series) in(facet string) []sample {
	return summary.Filtered(s.samples, func(s sample) bool { return s.isIn(facet) })
}

func distinct[T any](items []T, text func(T) string) []string {
	var all []string
	seen := map[string]bool{}
	for _, item := range items {
		if t := text(item); !seen[t] {
			seen[t], all = true, append(all, t)
		}
	}
	return all
}

// valuesOf returns an axis's values in the given series: in rising order if all are numbers, else as configured.
func valuesOf(axis int, all []series) (values []string, numeric bool) {
	for _, s := range all {
		if s.varies(axis) {
			values = append(values, distinct(s.samples, func(s sample) string { return s.Point[axis] })...)
		}
	}
	values = distinct(values, func(v string) string { return v })
	if slices.ContainsFunc(values, func(v string) bool { return math.IsNaN(number(v)) }) {
		return values, false
	}
	slices.SortFunc(values, func(a, b string) int { return int(math.Copysign(1, number(a)-number(b))) })
	return values, true
}

func number(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}
