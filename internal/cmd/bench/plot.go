package main

import (
	"slices"

	"flowtopo/internal/figure"
)

// scalingPicture has a panel for each input that met the peers at several sizes.
func scalingPicture(results []result) figure.Figure {
	picture := figure.Figure{
		Title: "Rips persistence on one core", Simulated: true, ShareX: true, ShareY: true, PanelHeight: 120,
	}
	for _, last := range results {
		series := slices.DeleteFunc(slices.Clone(results), func(r result) bool {
			return r.rival != peers || r.input() != last.input() || r.filtration != last.filtration
		})
		if !last.brief || len(series) < 2 {
			continue
		}
		ours := figure.Line{Style: figure.Style{Colour: figure.Black}, Marked: true, Label: "flowtopo, whole process"}
		theirs := figure.Line{
			Style: figure.Style{Colour: figure.Orange, Shape: figure.Triangle}, Marked: true,
			Label: "the faster of Ripser and GUDHI",
		}
		for _, r := range series {
			ours.X, ours.Y = append(ours.X, float64(r.samples)), append(ours.Y, r.ours.cpu)
			theirs.X, theirs.Y = ours.X, append(theirs.Y, r.theirs.cpu)
		}
		picture.Panels = append(picture.Panels, figure.Panel{
			Title: last.input(), Marks: []figure.Mark{ours, theirs},
			X: figure.Axis{Label: "samples", Log: true, Ticks: []float64{500, 1000, 2000}},
			Y: figure.Axis{Label: "CPU time (s)", Log: true},
		})
	}
	return picture
}
