package filtrations

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"flowtopo/experiments/internal/study"
	"flowtopo/experiments/internal/view"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

// Edges are pink and neighbourhoods green, as in the paper.
func edgeMarks(width float64) figure.Segments {
	return figure.Segments{Style: figure.Style{Colour: figure.Pink, Width: width}, Label: "edges"}
}

func neighbourhoodMarks() figure.Polygons {
	return figure.Polygons{Fill: figure.Style{Colour: figure.Green}.Faded(0.22), Merged: true, Label: "neighbourhoods"}
}

func sampleMarks(size float64, points ...point) figure.Points {
	return figure.Points{
		X: study.Column(points, func(p point) float64 { return p.X }), Y: study.Column(points, func(p point) float64 { return p.Y }),
		Style: figure.Style{Width: size}, Label: "samples",
	}
}

// framed returns an empty panel that shows the points with a margin, as a share of their extent.
func framed(axes []view.Axis, points []point, margin float64) figure.Panel {
	places := make([]r2.Vec, len(points))
	for i, p := range points {
		places[i] = r2.Vec{X: p.X, Y: p.Y}
	}
	box := bounds(places)
	margin *= max(box.Size().X, box.Size().Y)
	return figure.Panel{
		EqualScale: true,
		X:          figure.Axis{Label: axes[0].Title(), Min: box.Min.X - margin, Max: box.Max.X + margin},
		Y:          figure.Axis{Label: axes[1].Title(), Min: box.Min.Y - margin, Max: box.Max.Y + margin},
	}
}

func comparisonFigures(results runner.Results) ([]runner.Figure, error) {
	cases, errPoints := study.Cases[point](results, pointsTable)
	panels, errPanels := study.Jobs[panel](results, panelsTable)
	edges, errEdges := study.Jobs[edge](results, edgesTable)
	wells, errWells := study.Jobs[place](results, wellsTable)
	axes, errAxes := study.Jobs[view.Axis](results, view.TableName)
	if err := errors.Join(errPoints, errPanels, errEdges, errWells, errAxes); err != nil {
		return nil, err
	}
	const caption = "Each filtration on the first draw, at 0.5, 1, 2 and 3 times the scale at which its first loop closes. " +
		"Fermat has no neighbourhoods of its own: its discs touch where a single hop costs ε. Of edges that lie almost " +
		"on top of one another, only the earliest is drawn."
	var figures []runner.Figure
	for _, c := range cases {
		f := figure.Figure{Title: "Filtrations compared: " + c.Heading, Columns: len(multiples), ShareX: true, ShareY: true}
		for _, run := range c.Runs {
			row := comparisonRow{run.Rows, study.Find(edges, run.Key), study.Find(wells, run.Key)}
			for _, p := range study.Find(panels, run.Key) {
				drawn := framed(study.Find(axes, run.Key), run.Rows, 0.1)
				drawn.Title = fmt.Sprintf("%s, ε = %s\n%s", run.Title, figure.Number(p.Scale), p.describe(len(row.wells)))
				drawn.Marks = row.marks(p)
				f.Panels = append(f.Panels, drawn)
			}
		}
		figures = append(figures, c.Figure("comparison"+c.Suffix, caption+c.Omitted, f))
	}
	return figures, nil
}

// comparisonRow is what the panels of one filtration are drawn from.
type comparisonRow struct {
	points []point // in the order of their samples
	edges  []edge
	wells  []place
}

func (r comparisonRow) marks(p panel) []figure.Mark {
	shapes, edges := neighbourhoodMarks(), edgeMarks(0.3)
	bySample := make(map[int]point, len(r.points))
	for _, sample := range r.points {
		bySample[sample.Sample] = sample
		if p.Size > 0 {
			shapes.Polygons = append(shapes.Polygons, sample.outline(p.Size))
		}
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
	return []figure.Mark{shapes, edges, sampleMarks(0.9, r.points...), wells}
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

// orbitScale makes an ellipsoid's half-axes the standard deviations of its neighbours.
const orbitScale = 1

var roleMarks = []struct {
	role, label string
	style       figure.Style
}{
	{roleTemporal, "temporal neighbours", figure.Style{Colour: figure.Orange, Shape: figure.Triangle, Width: 5}},
	{roleSpatial, "spatial neighbours", figure.Style{Colour: figure.Green, Shape: figure.Square, Width: 4.2}},
	{roleBoth, "both", figure.Style{Colour: figure.Pink, Shape: figure.Diamond, Width: 5}},
	{roleCentre, "centre", figure.Style{Shape: figure.Cross, Width: 6.5}},
}

func orbitFigures(results runner.Results) ([]runner.Figure, error) {
	cases, errPoints := study.Cases[orbitPoint](results, orbitTable)
	axes, errAxes := study.Jobs[view.Axis](results, view.TableName)
	if err := errors.Join(errPoints, errAxes); err != nil {
		return nil, err
	}
	var figures []runner.Figure
	for _, c := range cases {
		f := figure.Figure{Title: "Flow-aware ellipsoids: " + c.Heading, Columns: 2, Lettered: true}
		for _, run := range c.Runs {
			f.Panels = append(f.Panels, orbitPanels(run, study.Find(axes, run.Key))...)
		}
		caption := fmt.Sprintf("Left: some of the ellipsoids fitted to the first %d samples, at ε = %d. They are long where "+
			"the flow is fast. Right: one of them, with the neighbours in time and in space that shape it.",
			len(c.Runs[0].Rows), orbitScale)
		figures = append(figures, c.Figure("ellipsoids"+c.Suffix, caption+c.Omitted, f))
	}
	return figures, nil
}

func orbitPanels(run study.MethodRun[orbitPoint], axes []view.Axis) []figure.Panel {
	var all, support []point
	byRole := map[string][]point{}
	for _, p := range run.Rows {
		all, byRole[p.Role] = append(all, p.point), append(byRole[p.Role], p.point)
		if p.Role != "" {
			support = append(support, p.point)
		}
	}
	ellipsoids := func(points []point) figure.Polygons {
		look := figure.Style{Colour: run.Style.Colour, Width: 0.5}
		marks := figure.Polygons{Fill: look.Faded(0.15), Outline: look, Label: "ellipsoids"}
		for _, p := range points {
			marks.Polygons = append(marks.Polygons, p.outline(orbitScale))
		}
		return marks
	}
	whole, near := framed(axes, all, 0.12), framed(axes, support, 0.15)
	whole.Title, near.Title = run.Title+": along the orbit", fmt.Sprintf("sample %d close up", byRole[roleCentre][0].Sample)
	frame := figure.Polygons{
		Polygons: []figure.Polygon{figure.Rectangle(near.X.Min, near.Y.Min, near.X.Max, near.Y.Max)},
		Outline:  figure.Style{Width: 0.7, Dash: figure.Dashed}, Label: "close-up",
	}
	whole.Marks = []figure.Mark{ellipsoids(spaced(byRole[roleCentre][0], all)), sampleMarks(1.5, all...), frame}
	near.Marks = []figure.Mark{ellipsoids(byRole[roleCentre]), sampleMarks(2, byRole[""]...)}
	for _, look := range roleMarks {
		marks := sampleMarks(0, byRole[look.role]...)
		marks.Style, marks.Label = look.style, look.label
		near.Marks = append(near.Marks, marks)
	}
	return []figure.Panel{whole, near}
}

// spaced returns first, and as many more points as can be had with none inside another's ellipsoid.
func spaced(first point, points []point) []point {
	holds := func(p, other point) bool {
		x, y := other.X-p.X, other.Y-p.Y
		return p.YY*x*x-2*p.XY*x*y+p.XX*y*y <= orbitScale*orbitScale*math.Abs(p.XX*p.YY-p.XY*p.XY)
	}
	chosen := []point{first}
	for _, p := range points {
		if !slices.ContainsFunc(chosen, func(other point) bool { return holds(p, other) || holds(other, p) }) {
			chosen = append(chosen, p)
		}
	}
	return chosen
}
