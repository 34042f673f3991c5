package cli

import (
	"context"
	"fmt"

	"flowtopo/cli/internal/exchange"
	"flowtopo/internal/figure"
	"flowtopo/methods/persistence"
)

// diagramPicture shows the diagram, the barcode and, if the samples have places, the longest loop among them.
func diagramPicture(ctx context.Context, path string, in filtered, result exchange.Result) (figure.Figure, error) {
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
	diagram, barcode := figure.Diagram("diagram", "", bars), figure.Barcode("barcode", "", bars)
	if threshold > 0 {
		style := figure.Style{Colour: figure.Grey, Width: 0.9}
		rule := figure.Rule{At: threshold, Style: style, Label: "threshold: cuts bars short"}
		diagram.Marks = append(diagram.Marks, rule)
		rule.Upright = true
		barcode.Marks = append(barcode.Marks, rule)
	}

	picture := figure.Figure{Title: titleOf(path), Panels: []figure.Panel{diagram, barcode}}
	if in.method != "" {
		picture.Title += ", " + in.method + " filtration"
	}
	if result.Subsample() != "" {
		picture.Title += ", a subsample of " + result.Subsample()
	}
	if kind := result.BoundKind(); kind != "" {
		picture.Title += fmt.Sprintf(", bound %.2g (%s)", result.Bound, kind)
	}
	if in.states.Dim() < 2 || len(result.Diagram.H1) == 0 {
		return picture, nil
	}
	if len(result.Cycles) == 0 {
		var err error
		if result.Cycles, err = persistence.Cycles(ctx, in.edges, result.Diagram.H1[:1]); err != nil {
			return picture, err
		}
	}
	picture.Panels = append(picture.Panels, loopPanel(in, result.Cycles[0]))
	return picture, nil
}

// loopPanel shows a cycle among the samples used, in the first two coordinates of their states.
func loopPanel(in filtered, cycle []int) figure.Panel {
	used := in.states.Select(in.samples)
	loop := used.Select(append(cycle, cycle[0]))
	faint := figure.Style{Colour: figure.LightGrey, Width: 2}
	return figure.Panel{
		Title: "longest loop at its birth",
		X:     figure.Axis{Label: used.Channels[0]}, Y: figure.Axis{Label: used.Channels[1]},
		Marks: []figure.Mark{
			figure.Points{X: used.Channel(0), Y: used.Channel(1), Style: faint, Label: "samples"},
			figure.Line{X: loop.Channel(0), Y: loop.Channel(1), Style: figure.Method(in.method).Sized(1), Label: "cycle"},
		},
	}
}
