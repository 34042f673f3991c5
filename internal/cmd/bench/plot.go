package main

import (
	"slices"

	"flowtopo/internal/figure"
)

// scalingPicture has a panel for each input and filtration. A peer that did not finish has no point there.
func scalingPicture(results []result) figure.Figure {
	tools := []struct {
		label string
		style figure.Style
		run   func(result) timing
	}{
		{"flowtopo", figure.Style{Colour: figure.Black}, func(r result) timing {
			return timing{seconds: r.Persistence, outcome: finished}
		}},
		{"Ripser", figure.Style{Colour: figure.Orange, Shape: figure.Triangle}, func(r result) timing { return r.ripser }},
		{"GUDHI", figure.Style{Colour: figure.Grey, Shape: figure.Diamond}, func(r result) timing { return r.gudhi }},
	}
	picture := figure.Figure{
		Title:   "Persistence on the same edge values; a peer that was stopped has no point",
		Columns: 3, ShareX: true, ShareY: true, PanelHeight: 75,
	}
	results = slices.DeleteFunc(slices.Clone(results), func(r result) bool { return r.contest != sameEdges })
	for len(results) > 0 {
		first, count := results[0], 1
		for count < len(results) && results[count].source.name == first.source.name &&
			results[count].filtration == first.filtration {
			count++
		}
		name := first.source.name
		if name != "recording" {
			name = "simulated " + name
		}
		panel := figure.Panel{
			Title: name + ", " + first.filtration,
			X:     figure.Axis{Label: "samples", Log: true, Ticks: sizes}, Y: figure.Axis{Label: "time (s)", Log: true},
		}
		for _, tool := range tools {
			line := figure.Line{Style: tool.style, Marked: true, Label: tool.label}
			for _, r := range results[:count] {
				if run := tool.run(r); run.outcome == finished {
					line.X, line.Y = append(line.X, float64(r.samples)), append(line.Y, run.seconds)
				}
			}
			panel.Marks = append(panel.Marks, line)
		}
		picture.Panels, results = append(picture.Panels, panel), results[count:]
	}
	return picture
}
