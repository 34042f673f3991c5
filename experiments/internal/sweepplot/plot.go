// Package sweepplot plans the figures of a config: a summary along its sweep, and the examples that jobs have kept.
package sweepplot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/internal/figure"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// Plot describes the figures of one column of a summary, for each data set. The number of axes that apply to a
// method decides which there are: dots for none, lines for one, and heat maps for two or more.
type Plot struct {
	Name    string // of the figure, or the start of the names if there are several
	Summary string // the table, which [summary.Tables] made
	Column  string
	What    string // the quantity, for titles and captions, such as "RMSE"

	// Label labels the value axis of a panel, and Title heads it. There is a panel for each value of the
	// summary's own keys, such as a channel: that is the facet. Title may be nil.
	Label func(source Source, facet string) string
	Title func(facet string) string

	Log       bool
	Diverging bool // zero divides good from bad
	Percent   bool // values lie between 0 and 100
	LinesOnly bool // no dots and no heat maps
	OnePanel  bool // the summary has one row for each point and method, and its own keys are no facets
}

const (
	mostFacets = 6
	mostSets   = 16 // of a whole lab, the tables and the figures across data sets say more
)

// sample is one row of a summary.
type sample struct {
	*summary.Key // shared by the facets of a point
	summary.Estimate
	facet string
}

// plotting is a Plot at work on one data set.
type plotting struct {
	Plot
	axes     []runner.Axis
	source   Source
	styles   map[string]figure.Style
	featured []summary.Job[trial.Channel]
	repeats  int
	over     string // what the means are over, if not draws
	facets   []string
	omitted  string
}

// Figures plans the figures: across the data sets if the column is summarised so, and then for each. There are none of
// a column that is empty throughout.
func (p Plot) Figures(results runner.Results) ([]runner.Figure, error) {
	var figures []runner.Figure
	names, styles := namer{}, Styles(results)
	if t, ok := table.Find(results.Tables, summary.AcrossTable); ok && slices.Contains(t.Columns[t.Keys:], p.Column) {
		work := plotting{Plot: p, axes: results.Axes, styles: styles, over: "data sets"}
		work.Summary, work.OnePanel = summary.AcrossTable, true
		samples, _ := work.read(results, first(1)) // the table has the column
		origin := originOf(results, summary.AllDatasets)
		work.source = Source{Title: "all data sets", Simulated: strings.Contains(origin, trial.Simulated)}
		figures = work.figures(samples, names, "across")
	}
	shown := first(mostSets)
	samples, err := p.read(results, shown)
	sets := summary.GroupBy(samples, func(s sample) string { return s.Dataset })
	for _, set := range sets {
		dataset := set[0].Dataset
		work := plotting{
			Plot: p, axes: results.Axes, styles: styles, repeats: results.Repeats, omitted: shown.omission("data sets"),
			source: SourceOf(results, dataset), featured: featuredOn(results, dataset),
		}
		if len(sets) == 1 {
			dataset = ""
		}
		figures = append(figures, work.figures(set, names, dataset)...)
	}
	return figures, err
}

func (p plotting) figures(set []sample, names namer, prefix string) (figures []runner.Figure) {
	if !slices.ContainsFunc(set, func(s sample) bool { return !math.IsNaN(s.Mean) }) {
		return nil
	}
	var omitted string
	p.facets, omitted = Capped(facetsOf(set), mostFacets, "panels")
	for _, planned := range p.plan(p.seriesOf(set)) {
		planned.Title = p.What + ": " + p.source.Title + ", " + planned.statistic
		name := p.Name + names.suffix(append([]string{prefix}, planned.name...)...)
		figures = append(figures, p.source.Figure(name, planned.caption+omitted+p.omitted, planned.Figure))
	}
	return figures
}

func (p Plot) read(results runner.Results, datasets firstFew) ([]sample, error) {
	t, ok := table.Find(results.Tables, p.Summary)
	if !ok {
		return nil, nil
	}
	values := table.Table{Name: t.Name, Columns: t.Columns[t.Keys:]}
	mean, err := values.Column(p.Column)
	if err != nil {
		return nil, err
	}
	_, lacksInterval := values.Column(p.Column + summary.LowEnding)
	count := 0 // growing a long list would need twice its room
	for row := range t.All() {
		if datasets.has(row[0].String()) {
			count++
		}
	}
	samples := make([]sample, 0, count)
	last := &summary.Key{}
	for row := range t.All() {
		if !datasets.has(row[0].String()) {
			continue
		}
		if key := summary.KeyOf(results, row); !key.SamePoint(*last) {
			last = new(key)
		}
		s := sample{Key: last, Estimate: summary.Estimate{Mean: row[t.Keys+mean].Float(), Low: math.NaN(), High: math.NaN()}}
		if lacksInterval == nil {
			s.Low, s.High = row[t.Keys+mean+1].Float(), row[t.Keys+mean+2].Float()
		}
		if !p.OnePanel {
			s.facet = commaList(summary.Texts(row[summary.KeyWidth(results)-1 : t.Keys]))
		}
		samples = append(samples, s)
	}
	return samples, nil
}

// planned is a figure before it has its name and title.
type planned struct {
	figure.Figure
	name      []string
	statistic string // what the values are, for the title
	caption   string
}

func (p plotting) plan(all []series) []planned {
	var plans []planned
	for axis := range p.axes {
		if slices.ContainsFunc(all, func(s series) bool { return len(s.axes) == 1 && s.varies(axis) }) {
			plans = append(plans, p.lines(axis, all))
		}
	}
	if len(plans) == 0 && !p.LinesOnly && slices.ContainsFunc(all, func(s series) bool { return len(s.axes) == 0 }) {
		plans = append(plans, p.dots(all))
	}
	const mostMaps = 6 // every pair of four axes
	for first, maps := 0, 0; first < len(p.axes) && !p.LinesOnly; first++ {
		for second := first + 1; second < len(p.axes) && maps < mostMaps; second++ {
			both := slices.DeleteFunc(slices.Clone(all), func(s series) bool { return !s.varies(first) || !s.varies(second) })
			if len(both) > 0 {
				plans, maps = append(plans, p.heatMaps(first, second, both)), maps+1
			}
		}
	}
	if len(plans) == 1 {
		plans[0].name = nil
	}
	return plans
}

// facetsOf lists the panels. A sample without a facet, as from a method that has no scale, belongs in all of them.
func facetsOf(samples []sample) []string {
	facets := distinct(samples, func(s sample) string { return s.facet })
	if len(facets) == 1 {
		return facets
	}
	return slices.DeleteFunc(facets, func(facet string) bool { return facet == "" })
}

// emptiness returns the note for a panel in which no value can be shown, as for a constant channel.
func (p plotting) emptiness(facet string, all []series) string {
	for _, s := range all {
		if slices.ContainsFunc(s.in(facet), func(s sample) bool { return s.Mean > 0 || s.Mean <= 0 && !p.Log }) {
			return ""
		}
	}
	if p.Log {
		return "zero or undefined"
	}
	return "undefined"
}

func (p plotting) facetTitle(facet string) string {
	if p.Title == nil || facet == "" {
		return facet
	}
	return p.Title(facet)
}

func (p plotting) meanOverDraws() string {
	if p.over != "" {
		return "mean over the " + p.over
	} else if p.repeats == 1 {
		return "one draw"
	}
	return fmt.Sprintf("mean of %d draws", p.repeats)
}
