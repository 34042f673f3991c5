package filtrations

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/experiments/internal/view"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

// orbitScale lies inside the range that shows the paper's orbit as one loop.
const orbitScale = 0.7

var roleMarks = []struct {
	role, label string
	style       figure.Style
}{
	{roleTemporal, "temporal neighbours", figure.Style{Colour: figure.Orange, Shape: figure.Triangle, Width: 5}},
	{roleSpatial, "spatial neighbours", figure.Style{Colour: figure.Green, Shape: figure.Square, Width: 4.2}},
	{roleBoth, "both", figure.Style{Colour: figure.Pink, Shape: figure.Diamond, Width: 5}},
	{roleCentre, "centre", figure.Style{Shape: figure.Cross, Width: 6.5}},
}

func (e *experiment) orbitFigures(results runner.Results) ([]runner.Figure, error) {
	cases, errPoints := sweepplot.Cases[orbitPoint](e.shown, results, orbitTable)
	axes, errAxes := summary.Jobs[view.Axis](results, view.TableName)
	if err := errors.Join(errPoints, errAxes); err != nil {
		return nil, err
	}
	var figures []runner.Figure
	for _, c := range cases {
		f := figure.Figure{Title: "Flow-aware ellipsoids: " + c.Heading, Columns: 2, Lettered: true}
		for _, run := range c.Runs {
			f.Panels = append(f.Panels, orbitPanels(run, view.WithUnits(summary.Find(axes, run.Key), c.Unit))...)
		}
		caption := fmt.Sprintf("Left: some of the ellipsoids fitted to the first %d samples, at ε = %g. They are long where "+
			"the flow is fast. Right: one of them, with the neighbours in time and in space that shape it.",
			len(c.Runs[0].Rows), orbitScale)
		figures = append(figures, c.Figure("ellipsoids"+c.Suffix, caption+c.Remarks, f))
	}
	return figures, nil
}

func orbitPanels(run sweepplot.MethodRun[orbitPoint], axes []view.Axis) []figure.Panel {
	var all, support []view.Point
	byRole := map[string][]view.Point{}
	for _, p := range run.Rows {
		all, byRole[p.Role] = append(all, p.Point), append(byRole[p.Role], p.Point)
		if p.Role != "" {
			support = append(support, p.Point)
		}
	}
	centre := byRole[roleCentre]
	ellipsoids := func(points []view.Point) figure.Polygons {
		look := figure.Style{Colour: run.Style.Colour, Width: 0.5}
		return figure.Polygons{
			Polygons: view.Outlines(points, orbitScale, 1), Fill: look.Faded(0.15), Outline: look, Label: "ellipsoids",
		}
	}
	box := squareAround(support, centre[0].Outline(orbitScale))
	frame := figure.Polygons{
		Polygons: []figure.Polygon{figure.Rectangle(box.Min.X, box.Min.Y, box.Max.X, box.Max.Y)},
		Outline:  figure.Style{Width: 0.7, Dash: figure.Dashed}, Label: "close-up",
	}
	whole := view.Plane(axes, run.Title+": along the orbit",
		ellipsoids(slices.Concat(centre, all)), view.Dots(1.5, all...), frame)
	near := view.Plane(axes, fmt.Sprintf("sample %d close up", centre[0].Sample),
		ellipsoids(centre), view.Dots(2, byRole[""]...))
	near.X.Min, near.X.Max, near.Y.Min, near.Y.Max = box.Min.X, box.Max.X, box.Min.Y, box.Max.Y
	for _, look := range roleMarks {
		marks := view.Dots(0, byRole[look.role]...)
		marks.Style, marks.Label = look.style, look.label
		near.Marks = append(near.Marks, marks)
	}
	return []figure.Panel{whole, near}
}

// squareAround returns a square that holds the points and the outline, with a margin.
func squareAround(points []view.Point, outline figure.Polygon) r2.Box {
	var places []r2.Vec
	for _, p := range points {
		places = append(places, r2.Vec{X: p.X, Y: p.Y})
	}
	for i, x := range outline.X {
		places = append(places, r2.Vec{X: x, Y: outline.Y[i]})
	}
	box := bounds(places)
	half := r2.Scale(0.56*max(box.Size().X, box.Size().Y), r2.Vec{X: 1, Y: 1})
	return r2.Box{Min: r2.Sub(box.Center(), half), Max: r2.Add(box.Center(), half)}
}
