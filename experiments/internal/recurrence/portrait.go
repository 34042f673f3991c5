package recurrence

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/experiments/internal/trial"
	"flowtopo/experiments/internal/view"
	"flowtopo/internal/figure"
	"flowtopo/methods"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

const portraitTable = "portrait" // of [state], for the examples

// state is a sample in the plane, with the shape matrix of its neighbourhood.
type state struct {
	view.Point
	Epsilon float64 `col:"epsilon"` // the loop's death
}

// portraitOf returns no tables for a method without neighbourhoods, or without a loop to size them by.
func portraitOf(ctx context.Context, t *trial.Trial[methods.ReturnTimer], loop *methods.Loop, most int,
) ([]table.Table, error) {
	filtration, ok := t.Method.(methods.Filtration)
	if !ok || loop == nil || loop.Missing != "" {
		return nil, nil
	}
	built, err := filtration.Build(ctx, t.Data.Observed)
	space, ok := built.(methods.Neighbourhoods)
	if err != nil || !ok {
		return nil, err
	}
	states := space.States().Slice(0, min(most, space.Complete()))
	seen, units := states, []string(nil)
	if view.HoldsChannels(space, t.Data.Observed) {
		seen, units = t.Data.Observed.Slice(0, states.Len()), t.Data.Units
	}
	plane, err := view.Of(seen, units, 2)
	if err != nil {
		return nil, err
	}
	plane = plane.From(states, seen)
	places, rows := plane.Project(states), make([]state, states.Len())
	for i := range rows {
		at, shape := places.At(i), plane.Shadow(space.Shape(i))
		point := view.Point{Sample: i, X: at[0], Y: at[1], XX: shape.At(0, 0), XY: shape.At(0, 1), YY: shape.At(1, 1)}
		rows[i] = state{point, loop.Bar.Death}
	}
	return []table.Table{table.Of(portraitTable, "The examples' states and their neighbourhoods.", rows), plane.Table()}, nil
}

// portraitFigures has one figure for each data set, with a row for each of its cases.
func portraitFigures(shown trial.Illustration, results runner.Results) ([]runner.Figure, error) {
	cases, errStates := sweepplot.Cases[state](shown, results, portraitTable)
	axes, errAxes := summary.Jobs[view.Axis](results, view.TableName)
	var figures []runner.Figure
	sets := summary.GroupBy(cases, func(c sweepplot.Case[state]) string { return c.Runs[0].Dataset })
	for _, set := range sets {
		f := figure.Figure{Title: "Phase portrait: " + set[0].Title, Columns: 1, PanelHeight: 58, ShareX: true, ShareY: true}
		for _, c := range set {
			for _, run := range c.Runs {
				title := fmt.Sprintf("%s, ε = %s", strings.Join(append([]string{run.Title}, c.Settings...), ", "),
					figure.Number(run.Rows[0].Epsilon))
				labels := view.WithUnits(summary.Find(axes, run.Key), c.Unit)
				f.Panels = append(f.Panels, view.Plane(labels, title, portraitMarks(run)...))
			}
		}
		name := "portrait"
		if len(sets) > 1 {
			name += set[0].Suffix
		}
		const caption = "The states, on equal scales, with some of their neighbourhoods at the death of the dominant loop."
		figures = append(figures, set[0].Figure(name, caption+set[len(set)-1].Remarks, f))
	}
	return figures, errors.Join(errStates, errAxes)
}

// portraitMarks outlines only neighbourhoods whose centres are far enough apart for each to be seen.
func portraitMarks(run sweepplot.MethodRun[state]) []figure.Mark {
	const apart = 1.8 // in radii
	look := figure.Style{Colour: run.Style.Colour, Width: 0.5}
	var points []view.Point
	for _, s := range slices.Backward(run.Rows) { // the chirp is fastest at its end, and its neighbourhoods largest
		points = append(points, s.Point)
	}
	outlines := view.Outlines(points, run.Rows[0].Epsilon, apart)
	return []figure.Mark{figure.Polygons{Polygons: outlines, Fill: look.Faded(0.15), Outline: look}, view.Dots(1.1, points...)}
}
