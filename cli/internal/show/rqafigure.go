package show

import (
	"fmt"
	"image"
	"image/color"

	"flowtopo/internal/figure"
	"flowtopo/methods/rqa"
)

const (
	recurrencePixels = 900 // along one side
	recurrenceSide   = 230 // in points
)

var mutualInk, oneWayInk = figure.Style{Colour: figure.Black}, figure.Style{Colour: figure.Orange}

// RQAFigure shows the recurrence plot beside the histogram of return times.
func RQAFigure(title, method string, r rqa.Result) figure.Figure {
	end := float64(r.Plot.Len()) - 0.5
	cells := figure.Panel{
		Title: "recurrence plot, RR " + figure.Number(r.Rate),
		X:     figure.Axis{Label: "sample i, whose neighbourhood it is", Min: -0.5, Max: end},
		Y:     figure.Axis{Label: "sample j", Min: -0.5, Max: end},
		Marks: []figure.Mark{
			figure.Picture{Image: recurrenceImage(r.Plot)}, figure.Polygons{Fill: mutualInk, Label: "mutual neighbours"},
		},
	}
	if r.Asymmetry > 0 {
		cells.Marks = append(cells.Marks, figure.Polygons{Fill: oneWayInk, Label: "j is a neighbour of i, but i not of j"})
	}
	return figure.Figure{
		Title:      fmt.Sprintf("%s: %s at scale %s", title, method, figure.Number(r.Scale)),
		Panels:     []figure.Panel{cells, returnTimePanel(r, figure.Method(method))},
		PanelWidth: recurrenceSide, PanelHeight: recurrenceSide,
	}
}

func returnTimePanel(r rqa.Result, style figure.Style) figure.Panel {
	style = figure.Style{Colour: style.Colour, Width: 0.4} // the outline keeps one bin of thousands visible
	bars := figure.Polygons{Fill: style, Outline: style}
	highest := 0
	for bin, count := range r.ReturnTimes {
		if count > 0 {
			bars.Polygons = append(bars.Polygons, figure.Rectangle(float64(bin)+0.5, 0, float64(bin)+1.5, float64(count)))
		}
		highest = max(highest, count)
	}
	if highest == 0 {
		return figure.Panel{Title: "return times", Note: "no sample returns"}
	}
	return figure.Panel{
		Title: "return times, RPDE " + figure.Number(r.RPDE),
		X:     figure.Axis{Label: "lag of the first return (samples)", Max: 1.05*float64(len(r.ReturnTimes)) + 1},
		Y:     figure.Axis{Label: "samples", Max: 1.05 * float64(highest)},
		Marks: []figure.Mark{bars},
	}
}

// recurrenceImage gives a cell a square of pixels, or a pixel the mean colour of its cells.
func recurrenceImage(plot *rqa.Plot) image.Image {
	n := plot.Len()
	side := min(n, recurrencePixels)
	widths := make([]int, side) // in cells
	type tally struct{ mutual, oneWay int }
	tallies := make([]tally, side*side)
	for i := range n {
		widths[i*side/n]++
		for j := range plot.Neighbours(i) {
			if t := &tallies[i*side/n*side+j*side/n]; plot.At(j, i) {
				t.mutual++
			} else {
				t.oneWay++
			}
		}
	}
	zoom := (recurrencePixels + side - 1) / side
	picture := image.NewNRGBA(image.Rect(0, 0, side*zoom, side*zoom))
	for x := range side * zoom {
		for y := range side * zoom {
			t, cells := tallies[x/zoom*side+y/zoom], widths[x/zoom]*widths[y/zoom]
			mix := func(mutual, oneWay uint8) uint8 {
				return uint8(255 - (t.mutual*int(255-mutual)+t.oneWay*int(255-oneWay))/cells)
			}
			a, b := mutualInk.Colour, oneWayInk.Colour
			picture.SetNRGBA(x, side*zoom-1-y, color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 255})
		}
	}
	return picture
}
