package recurrence

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/experiments/internal/trial"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

func (e *experiment) Figures(results runner.Results) ([]runner.Figure, error) {
	diagrams, err := sweepplot.Cases[trial.Bar](e.examples.Illustration(), results, trial.BarsTable)
	if err != nil {
		return nil, err
	}
	examples, err := sweepplot.Cases[lag](e.examples.Illustration(), results, lagsTable)
	if err != nil {
		return nil, err
	}
	scores, err := summary.Jobs[Score](results, ScoresTable)
	if err != nil {
		return nil, err
	}
	figures, err := portraitFigures(e.examples.Illustration(), results)
	if err != nil {
		return nil, err
	}
	figures = append(figures, diagramFigures(diagrams)...)
	for _, c := range examples {
		figures = append(figures, returnsFigure(c, scores))
	}
	plot := sweepplot.Plot{
		Name: "right", Summary: summaryTable, Column: "right", What: "Right return times", Percent: true,
		Title:    func(scale string) string { return "scale: " + scale },
		OnePanel: !slices.ContainsFunc(scores, func(job summary.Job[Score]) bool { return len(job.Rows) > 1 }),
		Label:    func(sweepplot.Source, string) string { return "right (%)" },
	}
	if !slices.ContainsFunc(scores, func(job summary.Job[Score]) bool { return !math.IsNaN(job.Rows[0].Right) }) {
		plot.Name, plot.Column, plot.What = "found", "found", "Samples with a return"
		plot.Label = func(sweepplot.Source, string) string { return "found (%)" }
	}
	sweeps, err := plot.Figures(results)
	return append(figures, sweeps...), err
}

// diagramFigures has one figure for each data set, with a row for each of its cases.
func diagramFigures(cases []sweepplot.Case[trial.Bar]) []runner.Figure {
	sets := summary.GroupBy(cases, func(c sweepplot.Case[trial.Bar]) string { return c.Runs[0].Dataset })
	var figures []runner.Figure
	for _, set := range sets {
		f := figure.Figure{Title: "Persistence diagrams: " + set[0].Title, Lettered: true, PanelWidth: 135}
		for _, c := range set {
			f.Columns = max(f.Columns, min(4, len(c.Runs)))
		}
		for _, c := range set {
			for _, run := range c.Runs {
				title := strings.Join(append([]string{run.Title}, c.Settings...), ", ")
				f.Panels = append(f.Panels, figure.Diagram(title, "", sweepplot.Bars(run.Rows)))
			}
			f.Panels = append(f.Panels, make([]figure.Panel, (f.Columns-len(f.Panels)%f.Columns)%f.Columns)...)
		}
		name := "diagrams"
		if len(sets) > 1 {
			name += set[0].Suffix
		}
		caption := "Persistence diagrams. The longest loop sets the scales of the return times."
		figures = append(figures, set[0].Figure(name, caption+set[len(set)-1].Remarks, f))
	}
	return figures
}

// returnsFigure has a panel for each method and scale, with a row for each method if it has several scales.
func returnsFigure(c sweepplot.Case[lag], scores []summary.Job[Score]) runner.Figure {
	f := figure.Figure{Title: "First returns: " + c.Heading, ShareX: true, ShareY: true, PanelHeight: 100}
	y := figure.Axis{Label: "return time (samples)", Log: true} // which keeps early returns clear of the truth
	for _, run := range c.Runs {
		f.Columns = max(f.Columns, len(summary.Find(scores, run.Key)))
	}
	byRow := f.Columns > 1
	if !byRow {
		f.Columns = 3
	}
	for _, run := range c.Runs {
		scored := summary.Find(scores, run.Key)
		for i, lags := range summary.GroupBy(run.Rows, func(l lag) string { return l.Scale }) {
			time := summary.Column(lags, lag.Time)
			panel := figure.Panel{Title: panelTitle(run.Title, scored[i]), X: sweepplot.TimeAxis(lags[0].Moment), Y: y}
			panel.Marks = []figure.Mark{figure.Points{
				X: time, Y: summary.Column(lags, func(l lag) float64 { return l.Lag }), Style: run.Style.Sized(2.2),
				Label: sweepplot.MethodTitle(run.Method),
			}}
			if !math.IsNaN(scored[i].Right) {
				truth := summary.Column(lags, func(l lag) float64 { return l.Truth })
				panel.Marks = append(panel.Marks, figure.Line{X: time, Y: truth, Style: figure.Style{Width: 0.6}, Label: "truth"})
			}
			if scored[i].Found == 0 {
				panel.Note = "no returns found"
			}
			f.Panels = append(f.Panels, panel)
		}
		if byRow {
			f.Panels = append(f.Panels, make([]figure.Panel, f.Columns-len(scored))...)
		}
	}
	caption := "Each sample's first return time (" + c.Heading + ")."
	if !math.IsNaN(c.Runs[0].Rows[0].Truth) {
		caption += " Symbols under the true curve are early returns, and those over it come from a later cycle."
	}
	first := c.Runs[0].Rows
	return c.Figure("returns"+c.Suffix, caption+c.Excerpt(first[len(first)-1].Index+1)+c.Remarks, f)
}

func panelTitle(method string, s Score) string {
	title := method
	if s.Scale != "" {
		title += ", " + s.Scale
	}
	var facts []string
	if !math.IsNaN(s.Epsilon) {
		facts = append(facts, "ε = "+figure.Number(s.Epsilon))
	}
	if !math.IsNaN(s.Right) {
		facts = append(facts, fmt.Sprintf("%.0f%% right", s.Right))
	}
	return title + "\n" + strings.Join(facts, ", ")
}
