package filtrations

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/experiments/internal/trial"
	"flowtopo/experiments/internal/view"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

// palePink is opaque, so that triangles keep their colour over the balls.
var palePink = color.NRGBA{R: 0xF0, G: 0xD7, B: 0xE5, A: 0xFF}

func illustrationFigures(results runner.Results) ([]runner.Figure, error) {
	rings, err := summary.Jobs[place](results, ringTable)
	if err != nil || len(rings) == 0 {
		return nil, err
	}
	diagrams, err := summary.Jobs[trial.Bar](results, ringBarsTable)
	if err != nil {
		return nil, err
	}
	bars := sweepplot.Bars(summary.Find(diagrams, rings[0].Key))
	longest := slices.IndexFunc(bars, func(b figure.Bar) bool { return b.Dim == 1 })
	if longest < 0 {
		return nil, fmt.Errorf("table %s has no loop", ringBarsTable)
	}
	loop := bars[longest]
	f := figure.Figure{Title: "From complexes to a persistence diagram", Columns: 3, Lettered: true}
	barcode := figure.Barcode("barcode", "", bars)
	barcode.X.Label = "ε"
	for _, scale := range []float64{0.55 * loop.Birth, 1.05 * loop.Birth, (loop.Birth + loop.Death) / 2, 1.07 * loop.Death} {
		f.Panels = append(f.Panels, complexPanel(rings[0].Rows, scale))
		barcode.Marks = append(barcode.Marks, figure.Rule{
			At: scale, Upright: true, Style: figure.Style{Width: 0.6, Dash: figure.Dotted}, Label: "ε of (a) to (d)",
		})
	}
	f.Panels = append(f.Panels, barcode, figure.Diagram("persistence diagram", "", bars))
	const caption = "(a) to (d): the Rips complex of a noisy ring as the radius ε of the balls grows. Components merge, " +
		"the loop closes, and triangles fill it. (e) Each component and loop lives along a bar. (f) Each bar is a point, " +
		"and the dominant loop lies farthest from the diagonal."
	return []runner.Figure{sweepplot.Source{Simulated: true}.Figure("illustration", caption, f)}, nil
}

// complexPanel draws the balls of the given radius, with the edges and triangles of their Rips complex.
func complexPanel(ring []place, radius float64) figure.Panel {
	joined := func(a, b place) bool { return math.Hypot(a.X-b.X, a.Y-b.Y) <= 2*radius }
	balls, edges := neighbourhoodMarks(), edgeMarks(0.5)
	triangles := figure.Polygons{Fill: figure.Style{Colour: palePink}, Merged: true, Label: "triangles"}
	samples := view.Dots(3.5)
	for i, a := range ring {
		samples.X, samples.Y = append(samples.X, a.X), append(samples.Y, a.Y)
		balls.Polygons = append(balls.Polygons, figure.Ellipse(a.X, a.Y, radius*radius, 0, radius*radius))
		for j, b := range ring[:i] {
			if !joined(a, b) {
				continue
			}
			edges.Segments = append(edges.Segments, figure.Segment{X0: a.X, Y0: a.Y, X1: b.X, Y1: b.Y})
			for _, c := range ring[:j] {
				if joined(a, c) && joined(b, c) {
					triangle := figure.Polygon{X: []float64{a.X, b.X, c.X}, Y: []float64{a.Y, b.Y, c.Y}}
					triangles.Polygons = append(triangles.Polygons, triangle)
				}
			}
		}
	}
	const reach = 2.2 // holds the largest balls
	return figure.Panel{
		Title: "ε = " + figure.Number(radius), EqualScale: true, Marks: []figure.Mark{balls, triangles, edges, samples},
		X: figure.Axis{Label: "x", Min: -reach, Max: reach}, Y: figure.Axis{Label: "y", Min: -reach, Max: reach},
	}
}
