package show

import (
	"fmt"
	"math"
	"strings"

	"flowtopo/cli/internal/diagram"
	"flowtopo/internal/figure"
	"flowtopo/methods"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// Loops sums up a diagram.
func Loops(d persistence.Diagram) (notes methods.Notes) {
	truncated := 0
	for _, bars := range [][]persistence.Bar{d.H0, d.H1} {
		for _, bar := range bars {
			if bar.Truncated {
				truncated++
			}
		}
	}
	if truncated > 0 {
		notes.Warn("the threshold cut short %d of the bars: they are marked truncated, and their true deaths are later", truncated)
	}
	if len(d.H1) == 0 {
		notes.NoLoop = "the samples enclose no hole at any scale that was reached"
		return notes
	}
	longest := d.H1[0]
	end := strings.ToLower(strings.TrimPrefix(fmt.Sprintf("%.4g", longest.Death), "+"))
	if longest.Truncated {
		end = "beyond the threshold"
	}
	notes.Chose("loops", "%d, the longest from %.4g to %s", len(d.H1), longest.Birth, end)
	if len(d.H1) > 1 && truncated == 0 && !math.IsInf(longest.Death, 1) {
		methods.Loop{Bar: longest, Dominance: longest.Length() / d.H1[1].Length()}.Describe(&notes)
	}
	return notes
}

// DiagramFigure shows the diagram, the barcode and, unless it is nil, a loop of vertices among the states. The method is
// empty for a matrix.
func DiagramFigure(title, method string, result diagram.Result, states signal.Signal, loop []int) figure.Figure {
	var bars []figure.Bar
	threshold := 0.0
	for dim, group := range [][]persistence.Bar{result.Diagram.H0, result.Diagram.H1} {
		for _, bar := range group {
			bars = append(bars, figure.Bar{Dim: dim, Birth: bar.Birth, Death: bar.Death})
			if bar.Truncated {
				threshold = bar.Death
			}
		}
	}
	points, barcode := figure.Diagram("diagram", "", bars), figure.Barcode("barcode", "", bars)
	if threshold > 0 {
		style := figure.Style{Colour: figure.Grey, Width: 0.9}
		rule := figure.Rule{At: threshold, Style: style, Label: "threshold: cuts bars short"}
		points.Marks = append(points.Marks, rule)
		rule.Upright = true
		barcode.Marks = append(barcode.Marks, rule)
	}

	picture := figure.Figure{Title: title, Panels: []figure.Panel{points, barcode}}
	if method != "" {
		picture.Title += ", " + method + " filtration"
	}
	if result.Subsample() != "" {
		picture.Title += ", a subsample of " + result.Subsample()
	}
	if kind := result.BoundKind(); kind != "" {
		picture.Title += fmt.Sprintf(", bound %.2g (%s)", result.Bound, kind)
	}
	if loop != nil {
		picture.Panels = append(picture.Panels, loopPanel(method, states.Select(result.Samples), loop))
	}
	return picture
}

// loopPanel shows a cycle among the samples used, in the first two coordinates of their states.
func loopPanel(method string, used signal.Signal, cycle []int) figure.Panel {
	loop := used.Select(append(cycle, cycle[0]))
	faint := figure.Style{Colour: figure.LightGrey, Width: 2}
	return figure.Panel{
		Title: "longest loop at its birth",
		X:     figure.Axis{Label: used.Channels[0]}, Y: figure.Axis{Label: used.Channels[1]},
		Marks: []figure.Mark{
			figure.Points{X: used.Channel(0), Y: used.Channel(1), Style: faint, Label: "samples"},
			figure.Line{X: loop.Channel(0), Y: loop.Channel(1), Style: figure.Method(method).Sized(1), Label: "cycle"},
		},
	}
}
