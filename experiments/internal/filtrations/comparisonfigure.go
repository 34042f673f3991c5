package filtrations

import (
	"errors"
	"fmt"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/experiments/internal/view"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

func (e *experiment) comparisonFigures(results runner.Results) ([]runner.Figure, error) {
	cases, errPoints := sweepplot.Cases[view.Point](e.shown, results, pointsTable)
	panels, errPanels := summary.Jobs[panel](results, panelsTable)
	edges, errEdges := summary.Jobs[edge](results, edgesTable)
	wells, errWells := summary.Jobs[place](results, wellsTable)
	axes, errAxes := summary.Jobs[view.Axis](results, view.TableName)
	if err := errors.Join(errPoints, errPanels, errEdges, errWells, errAxes); err != nil {
		return nil, err
	}
	const caption = "Each filtration at 0.5, 1, 2 and 3 times the scale at which its first loop closes. " +
		"Discs of a Fermat filtration, which has no neighbourhoods, touch where one hop costs ε. Of edges or " +
		"neighbourhoods that lie almost on top of one another, only the first is drawn."
	var figures []runner.Figure
	for _, c := range cases {
		f := figure.Figure{Title: "Filtrations compared: " + c.Heading, Columns: len(multiples), ShareX: true, ShareY: true}
		for _, run := range c.Runs {
			labels := view.WithUnits(summary.Find(axes, run.Key), c.Unit)
			row := comparisonRow{run.Rows, summary.Find(edges, run.Key), summary.Find(wells, run.Key)}
			for _, p := range summary.Find(panels, run.Key) {
				title := fmt.Sprintf("%s, ε = %s\n%s", run.Title, figure.Number(p.Scale), p.describe(len(row.wells)))
				f.Panels = append(f.Panels, view.Plane(labels, title, row.marks(p)...))
			}
		}
		figures = append(figures, c.Figure("comparison"+c.Suffix, caption+c.Remarks, f))
	}
	return figures, nil
}

// comparisonRow is what the panels of one filtration are drawn from.
type comparisonRow struct {
	points []view.Point
	edges  []edge
	wells  []place
}

func (r comparisonRow) marks(p panel) []figure.Mark {
	shapes, edges := neighbourhoodMarks(), edgeMarks(0.3)
	const hidden = 0.3 // a neighbourhood this close to another adds nothing that shows
	shapes.Polygons = view.Outlines(r.points, p.Size, hidden)
	bySample := make(map[int]view.Point, len(r.points))
	for _, sample := range r.points {
		bySample[sample.Sample] = sample
	}
	for _, e := range r.edges {
		if from, to := bySample[e.From], bySample[e.To]; e.Scale <= p.Scale {
			edges.Segments = append(edges.Segments, figure.Segment{X0: from.X, Y0: from.Y, X1: to.X, Y1: to.Y})
		}
	}
	wells := figure.Points{Style: figure.Style{Shape: figure.Cross, Width: 4.5}, Label: "centre of a well"}
	for _, well := range r.wells {
		wells.X, wells.Y = append(wells.X, well.X), append(wells.Y, well.Y)
	}
	return []figure.Mark{shapes, edges, view.Dots(0.9, r.points...), wells}
}

func (p panel) describe(wells int) string {
	switch {
	case p.Loops == 0:
		return "no loop"
	case p.Loops > 1:
		return fmt.Sprintf("%d loops", p.Loops)
	case wells < 2:
		return "1 loop"
	case p.Enclosed == 2 && wells == 2:
		return "1 loop, both wells"
	}
	return fmt.Sprintf("1 loop, %d of %d wells", p.Enclosed, wells)
}
