package accelerometer

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/experiments/internal/trial"
	"flowtopo/experiments/internal/view"
	"flowtopo/internal/figure"
	"flowtopo/methods"
	"flowtopo/runner"
)

var averageTitles = map[methods.Average]string{methods.Mean: "Mean", methods.Median: "Geometric median"}

// picture is all that the figures of one case are drawn from.
type picture struct {
	sweepplot.Case[position]
	axes  []view.Axis
	bars  []summary.Job[trial.Bar]
	kept  []summary.Job[kept]
	loops []summary.Job[trial.Loop]
}

func (e *experiment) Figures(results runner.Results) ([]runner.Figure, error) {
	cases, errCases := sweepplot.Cases[position](e.shown, results, trajectoriesTable)
	axes, errAxes := summary.Jobs[view.Axis](results, view.TableName)
	bars, errBars := summary.Jobs[trial.Bar](results, trial.BarsTable)
	kept, errKept := summary.Jobs[kept](results, keptTable)
	loops, errLoops := summary.Jobs[trial.Loop](results, trial.LoopsTable)
	if err := errors.Join(errCases, errAxes, errBars, errKept, errLoops); err != nil {
		return nil, err
	}
	var figures []runner.Figure
	for _, c := range cases {
		p := picture{c, view.WithUnits(summary.Find(axes, c.Runs[0].Key), c.Unit), bars, kept, loops}
		figures = append(figures, p.diagrams(results))
		for _, average := range averages {
			figures = append(figures, p.trajectories(average))
		}
	}
	sweeps, err := sweepplot.Plot{
		Name: "persistence-kept", Summary: summaryTable, Column: "persistence_kept", What: "Loop persistence kept",
		Label: func(sweepplot.Source, string) string { return "filtered / raw" }, LinesOnly: true,
	}.Figures(results)
	return append(figures, sweeps...), err
}

func (p picture) diagrams(results runner.Results) runner.Figure {
	f := figure.Figure{Title: "Persistence diagrams: " + p.Heading, Lettered: true, Columns: 3, PanelWidth: 150}
	for _, run := range p.Runs {
		panel := figure.Diagram(run.Title, p.scaleUnit(results, run.Method), sweepplot.Bars(summary.Find(p.bars, run.Key)))
		panel.Note = p.missing(run.Key)
		f.Panels = append(f.Panels, panel)
	}
	const caption = "Persistence diagrams of the stretch that sets the scales. The birth and the death of the longest loop " +
		"give the four scales of the filters."
	return p.Figure("diagrams"+p.Suffix, caption+p.Remarks, f)
}

// scaleUnit returns the unit of a method's scale: that of the signal for a ball's radius, and else none.
func (p picture) scaleUnit(results runner.Results, label string) string {
	if !slices.ContainsFunc(results.Methods, func(m runner.Choice) bool { return m.Label == label && m.Name == "rips" }) {
		return ""
	}
	return view.SharedUnit(p.axes)
}

// missing says why a job found no loop, if it found none.
func (p picture) missing(key summary.Key) string {
	if loops := summary.Find(p.loops, key); len(loops) > 0 && loops[0].Reason != "" {
		return "no loop found: " + loops[0].Reason
	}
	return ""
}

// trajectories has a row for each scale, with the raw trajectory and then each method's.
func (p picture) trajectories(average methods.Average) runner.Figure {
	runs := slices.DeleteFunc(slices.Clone(p.Runs), func(run sweepplot.MethodRun[position]) bool {
		return summary.Find(p.kept, run.Key) == nil && p.missing(run.Key) == ""
	})
	f := figure.Figure{
		Title: averageTitles[average] + " over neighbourhoods: " + p.Heading, Columns: 1 + len(runs),
		PanelWidth: 165, PanelHeight: 145,
	}
	raw := tracesOf(p.Runs[0].Rows, filter{unfiltered, unfiltered}, figure.Style{Colour: figure.Black})
	draw := sceneAround(p.axes, raw[0])
	if isFlat(p.axes) {
		f.ShareX, f.ShareY, f.PanelWidth, f.PanelHeight = true, true, 135, 115
	}
	for _, scale := range scales {
		f.Panels = append(f.Panels, draw("raw", raw))
		wanted := filter{string(average), scale.String()}
		for _, run := range runs {
			rows := summary.Find(p.kept, run.Key)
			if i := slices.IndexFunc(rows, func(k kept) bool { return k.filter == wanted }); i >= 0 {
				f.Panels = append(f.Panels, draw(rows[i].title(run.Title), tracesOf(run.Rows, wanted, run.Style)))
			} else {
				f.Panels = append(f.Panels, figure.Panel{Title: run.Title, Bare: true, Note: p.missing(run.Key)})
			}
		}
	}
	first := p.Runs[0].Rows[0].Sample
	caption := fmt.Sprintf("Samples %d to %d, raw and filtered. The full line is the stretch that sets the scales, and "+
		"the pale one the rest. With B and D the birth and death of each filtration's "+
		"longest loop and L = D − B, the rows are at B, B + L/2, D and D + L/2. The titles give the amplitude and the "+
		"loop persistence that are kept.", first, first+len(raw[0].X)-1)
	return p.Figure(string(average)+p.Suffix, caption+p.Remarks, f)
}

func (k kept) title(method string) string {
	title := fmt.Sprintf("%s at %s, ε = %s\namplitude %.0f%%", method, k.Scale, figure.Number(k.Epsilon), 100*k.Amplitude)
	if math.IsNaN(k.Persistence) {
		return title
	}
	return fmt.Sprintf("%s, loop %.0f%%", title, 100*k.Persistence)
}

// tracesOf returns one trajectory: all of it in a pale line, then its stretch in a full one.
func tracesOf(rows []position, wanted filter, style figure.Style) []figure.Trace {
	line := figure.Style{Colour: style.Colour}
	whole, stretch := figure.Trace{Style: line.Sized(0.25).Faded(0.4)}, figure.Trace{Style: line.Sized(0.45)}
	extend := func(t *figure.Trace, row position) {
		t.X, t.Y, t.Z = append(t.X, row.X), append(t.Y, row.Y), append(t.Z, row.Z)
	}
	for _, row := range rows {
		if row.filter == wanted {
			if extend(&whole, row); row.InStretch {
				extend(&stretch, row)
			}
		}
	}
	return []figure.Trace{whole, stretch}
}
