package sweepplot

import (
	"strconv"
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

// Case is one data set at one point of the sweep, with all that the methods made of it.
type Case[Row any] struct {
	Source
	Heading  string   // such as "chirp, SNR 20 dB"
	Settings []string // its place in the sweep, such as "SNR 20 dB"
	Suffix   string   // for the names of its figures; empty if there is no other case
	Remarks  string   // sentences for the caption, such as that some cases or methods are left out
	Runs     []MethodRun[Row]
}

// MethodRun is one method, with one value of each of its axes, on a case.
type MethodRun[Row any] struct {
	summary.Job[Row]
	Title string // such as "ellipsoid, k = 20"
	Style figure.Style
}

// More than this makes a report that nobody reads.
const (
	mostCases = 8
	mostRuns  = 17
)

// Cases groups the jobs that gave rows to a table of examples by the data that they ran on.
func Cases[Row any](d trial.Illustration, results runner.Results, name string) ([]Case[Row], error) {
	dataOf := func(k summary.Key) string {
		return strings.Join(append(settingsOf(results, k, false), k.Dataset, strconv.Itoa(k.Repeat)), "\x00")
	}
	shown, sets := first(mostCases), map[string]bool{}
	jobs, err := summary.SomeJobs[Row](illustrated(d, results, name), name, func(k summary.Key) bool {
		sets[k.Dataset] = true
		return shown.has(dataOf(k))
	})
	groups := summary.GroupBy(jobs, func(j summary.Job[Row]) string { return dataOf(j.Key) })
	omitted, severalSets := shown.omission("examples"), len(sets) > 1
	styles, names := Styles(results), namer{}
	cases := make([]Case[Row], len(groups))
	for i, group := range groups {
		key := group[0].Key
		c := Case[Row]{Source: SourceOf(results, key.Dataset)}
		settings := settingsOf(results, key, false)
		c.Settings, c.Heading = settings, commaList(append([]string{c.Title}, settings...))
		if severalSets {
			settings = append([]string{key.Dataset}, settings...)
		}
		if len(groups) > 1 {
			c.Suffix = names.suffix(settings...)
		}
		group, c.Remarks = Capped(group, mostRuns, "methods")
		c.Remarks = drawCaption(d, results, group) + c.Remarks + omitted
		for _, job := range group {
			title := commaList(append([]string{MethodTitle(job.Method)}, settingsOf(results, job.Key, true)...))
			c.Runs = append(c.Runs, MethodRun[Row]{Job: job, Title: title, Style: styles[job.Method]})
		}
		cases[i] = c
	}
	return cases, err
}

// settingsOf describes a job's values on the axes of methods, or on the others.
func settingsOf(results runner.Results, key summary.Key, ofMethods bool) []string {
	var parts []string
	for i, axis := range results.Axes {
		if key.Point[i] != "" && summary.SweepsMethod(axis) == ofMethods {
			parts = append(parts, describe(axis, key.Point[i]))
		}
	}
	return parts
}
