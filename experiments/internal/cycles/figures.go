package cycles

import (
	"fmt"
	"slices"
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/internal/cyclescore"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

func (e *experiment) Figures(results runner.Results) ([]runner.Figure, error) {
	scores, err := summary.Jobs[Score](results, ScoresTable)
	if err != nil || scores == nil {
		return nil, err
	}
	examples, err := sweepplot.Cases[cycle](e.examples.Illustration(), results, foundTable)
	if err != nil {
		return nil, err
	}
	figures := []runner.Figure{scoresFigure(results, scores)}
	for _, c := range examples {
		figures = append(figures, lengthsFigure(c, scores))
	}
	if len(results.Axes) == 0 {
		return figures, nil
	}
	sweeps, err := sweepplot.Plot{
		Name: "f1", Summary: summaryTable, Column: "f1", What: "F1 of the cycles",
		Label: func(sweepplot.Source, string) string { return "F1" },
	}.Figures(results)
	return append(figures, sweeps...), err
}

// scoresFigure has a row for each recording, and a panel for each measure.
func scoresFigure(results runner.Results, scores []summary.Job[Score]) runner.Figure {
	const mostRows = 60
	sets, omitted := sweepplot.Capped(summary.GroupBy(scores, func(j summary.Job[Score]) string { return j.Dataset }), mostRows,
		"data sets")
	slices.Reverse(sets) // the first on top
	var source sweepplot.Source
	names, styles := make([]string, len(sets)), sweepplot.Styles(results)
	for row, set := range sets {
		names[row] = set[0].Dataset
		source.Simulated = source.Simulated || sweepplot.SourceOf(results, names[row]).Simulated
	}
	f := figure.Figure{Title: "Cycles against the labels", ShareY: true, PanelHeight: max(11*float64(len(sets)), 60)}
	for _, measure := range []struct {
		name string
		of   func(Score) float64
	}{
		{"precision", func(s Score) float64 { return s.Precision }},
		{"recall", func(s Score) float64 { return s.Recall }},
		{"F1", func(s Score) float64 { return s.F1 }},
	} {
		panel := figure.Panel{X: figure.Axis{Label: measure.name, Min: -0.04, Max: 1.04}, Y: figure.Axis{Names: names}}
		for row, set := range sets {
			byMethod := summary.GroupBy(set, func(j summary.Job[Score]) string { return j.Method })
			for k, jobs := range byMethod {
				mean := summary.MeanOf(jobs, func(j summary.Job[Score]) float64 { return measure.of(j.Rows[0]) })
				panel.Marks = append(panel.Marks, figure.Points{
					X: []float64{mean}, Y: []float64{float64(row) + 0.3 - 0.6*(float64(k)+0.5)/float64(len(byMethod))},
					Style: styles[jobs[0].Method].Sized(3.5), Label: sweepplot.MethodTitle(jobs[0].Method),
				})
			}
		}
		f.Panels = append(f.Panels, panel)
	}
	return source.Figure("scores", "Each method's scores on each data set, as means over draws and any sweep."+omitted, f)
}

// lengthsFigure has a panel for each method, with the length of each cycle where it starts.
func lengthsFigure(c sweepplot.Case[cycle], scores []summary.Job[Score]) runner.Figure {
	f := figure.Figure{Title: "Cycles: " + c.Heading, Columns: min(len(c.Runs), 2), ShareX: true, ShareY: true,
		PanelHeight: 100}
	looks := []struct {
		verdict string
		style   figure.Style
	}{
		{labelled, figure.Style{Colour: figure.LightGrey, Width: 6}},
		{cyclescore.Right.String(), figure.Style{Colour: figure.Blue, Width: 2.5}},
		{cyclescore.Wrong.String(), figure.Style{Colour: figure.Vermilion, Width: 3.5, Shape: figure.Cross}},
		{cyclescore.Unjudged.String(), figure.Style{Colour: figure.Grey, Width: 2.5, Shape: figure.Square}},
	}
	for _, run := range c.Runs {
		panel := figure.Panel{
			Title: fmt.Sprintf("%s\nF1 %.2f", strings.TrimSpace(run.Title), summary.Find(scores, run.Key)[0].F1),
			X:     figure.Axis{Label: "sample"}, Y: figure.Axis{Label: "length (samples)"},
		}
		for _, look := range looks {
			points := figure.Points{Style: look.style, Label: look.verdict}
			for _, row := range run.Rows {
				if row.Verdict == look.verdict {
					points.X, points.Y = append(points.X, row.Start), append(points.Y, row.Samples)
				}
			}
			if points.X != nil {
				panel.Marks = append(panel.Marks, points)
			}
		}
		f.Panels = append(f.Panels, panel)
	}
	return c.Figure("lengths"+c.Suffix, "The length of each cycle, labelled and found."+c.Remarks, f)
}
