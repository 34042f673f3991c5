package study

import (
	"slices"
	"strconv"
	"strings"

	"flowtopo/internal/figure"
	"flowtopo/internal/table"
	"flowtopo/param"
	"flowtopo/runner"
)

// Examples holds the options that say which jobs keep their samples, so that figures can show them.
type Examples struct {
	which   string
	without []string
	Samples int // how many are kept, from the first
}

const noExample, oneExample, allExamples = "none", "one", "all"

// DefaultExamples returns the options that keep only the runner's featured jobs, however large the sweep is.
func DefaultExamples() Examples { return Examples{which: oneExample, Samples: 1000} }

// Params binds the options.
func (e *Examples) Params() param.List {
	return param.List{
		param.Choice(&e.which, "examples",
			"points of the sweep whose first draw is shown: none, one (at the config's own values) or all",
			noExample, oneExample, allExamples),
		param.Int(&e.Samples, "example_samples", "how many samples of an example are kept, from the first").AtLeast(2),
		param.Texts(&e.without, "examples_without", "labels of methods that examples leave out"),
	}
}

// AddExample records the tables that build returns, if the job is an example.
func (t *Trial[M]) AddExample(e Examples, build func() []table.Table) {
	switch {
	case e.which == noExample || slices.Contains(e.without, t.Job.Method.Label):
	case e.which == allExamples && t.Job.Repeat == 0:
		t.Add(build()...)
	case t.Job.Featured:
		t.AddPictures(build()...)
	}
}

// Case is one data set at one point of the sweep, with all that the methods made of it.
type Case[Row any] struct {
	Source
	Heading  string   // such as "chirp, SNR 20 dB"
	Settings []string // its place in the sweep, such as "SNR 20 dB"
	Suffix   string   // for the names of its figures; empty if there is no other case
	Omitted  string   // a sentence for the caption, if some cases or methods are left out
	Runs     []MethodRun[Row]
}

// MethodRun is one method, with one value of each of its axes, on a case.
type MethodRun[Row any] struct {
	Job[Row]
	Title string // such as "ellipsoid, k = 20"
	Style figure.Style
}

// More than this makes a report that nobody reads.
const (
	mostCases = 8
	mostRuns  = 17
)

// Cases groups the jobs that gave rows to a table by the data that they ran on.
func Cases[Row any](results runner.Results, name string) ([]Case[Row], error) {
	jobs, err := Jobs[Row](results, name)
	dataOf := func(k Key) string {
		return joined(append(settingsOf(results, k, false), k.Dataset, strconv.Itoa(k.Repeat))...)
	}
	groups, omitted := Capped(GroupBy(jobs, func(j Job[Row]) string { return dataOf(j.Key) }), mostCases, "examples")
	severalSets := len(GroupBy(jobs, func(j Job[Row]) string { return j.Dataset })) > 1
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
		group, c.Omitted = Capped(group, mostRuns, "methods")
		c.Omitted += omitted
		for _, job := range group {
			title := commaList(append([]string{MethodTitle(job.Method)}, settingsOf(results, job.Key, true)...))
			c.Runs = append(c.Runs, MethodRun[Row]{Job: job, Title: title, Style: styles[job.Method]})
		}
		cases[i] = c
	}
	return cases, err
}

// settingsOf describes a job's values on the axes of methods, or on the others.
func settingsOf(results runner.Results, key Key, ofMethods bool) []string {
	var parts []string
	for i, axis := range results.Axes {
		if key.Point[i] != "" && strings.HasPrefix(axis.Key, "methods.") == ofMethods {
			parts = append(parts, describe(axis, key.Point[i]))
		}
	}
	return parts
}
