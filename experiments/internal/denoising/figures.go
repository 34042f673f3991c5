package denoising

import (
	"math"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

var plots = []sweepplot.Plot{
	{
		Name: "rmse", Summary: summaryTable, Column: "rmse", What: "RMSE", Log: true,
		Label: func(s sweepplot.Source, channel string) string { return figure.WithUnit("RMSE", s.Unit(channel)) },
	},
	{
		Name: "gain", Summary: summaryTable, Column: "gain_db", What: "Gain over no filter", Diverging: true,
		Label: func(sweepplot.Source, string) string { return "gain (dB)" },
	},
}

func (e *experiment) Figures(results runner.Results) ([]runner.Figure, error) {
	cases, err := sweepplot.Cases[sample](e.examples.Illustration(), results, samplesTable)
	if err != nil {
		return nil, err
	}
	var figures []runner.Figure
	for _, c := range cases {
		figures = append(figures, signalFigures(c)...)
	}
	for _, plot := range plots {
		planned, err := plot.Figures(results)
		if err != nil {
			return nil, err
		}
		figures = append(figures, planned...)
	}
	return figures, nil
}

var (
	cleanStyle = figure.Style{Colour: figure.Black, Width: 0.6}
	noisyStyle = figure.Style{Colour: figure.LightGrey, Width: 1.1}
)

// signalFigures has a figure per channel: the input, and then each filter's output over the clean signal.
func signalFigures(c sweepplot.Case[sample]) []runner.Figure {
	const mostChannels = 4
	channels, omitted := sweepplot.Capped(byChannel(c.Runs[0].Rows), mostChannels, "channels")
	names := make([]string, len(channels))
	for i, samples := range channels {
		names[i] = samples[0].Channel
	}
	var figures []runner.Figure
	for i, suffix := range sweepplot.Suffixes(names) {
		input, name := channels[i], names[i]
		time := summary.Column(input, sample.Time)
		observed := figure.Line{X: time, Y: summary.Column(input, func(s sample) float64 { return s.Observed }), Style: noisyStyle}
		clean := figure.Line{X: time, Y: summary.Column(input, func(s sample) float64 { return s.Clean }), Style: cleanStyle}
		observed.Label, clean.Label = "noisy", "clean"
		title, behind := "clean and noisy", "the clean signal"
		panel := func(title string, marks ...figure.Mark) figure.Panel {
			y := figure.Axis{Label: figure.WithUnit(name, c.Unit(name))}
			return figure.Panel{Title: title, X: sweepplot.TimeAxis(input[0].Moment), Y: y, Marks: marks}
		}
		if math.IsNaN(input[0].Clean) {
			observed.Label, title, behind = "recorded", "as recorded", "the recording"
			if c.Simulated {
				observed.Label, title, behind = "input", "the input", "the input"
			}
			clean = observed
		}
		f := figure.Figure{
			Title: "Filtered " + name + ": " + c.Heading, Columns: 2, PanelHeight: 78, ShareX: true, ShareY: true, Lettered: true,
			Panels: []figure.Panel{panel(title, observed, clean)},
		}
		for _, run := range c.Runs {
			if run.Method == "none" && len(c.Runs) > 1 {
				continue // the first panel shows it
			}
			output := summary.Column(byChannel(run.Rows)[i], func(s sample) float64 { return s.Denoised })
			style := figure.Style{Colour: run.Style.Colour}
			f.Panels = append(f.Panels, panel(run.Title, clean, figure.Line{X: time, Y: output, Style: style}))
		}
		caption := "Channel " + name + " (" + c.Heading + "): the input, then each filter's output over " +
			behind + "." + c.Excerpt(len(input)) + c.Remarks + omitted
		figures = append(figures, c.Figure("signals"+c.Suffix+suffix, caption, f))
	}
	return figures
}

func byChannel(samples []sample) [][]sample {
	return summary.GroupBy(samples, func(s sample) string { return s.Channel })
}
