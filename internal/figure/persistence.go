package figure

import (
	"cmp"
	"math"
	"slices"
)

// Bar is the life of a component (dimension 0) or a loop (dimension 1). Its death may be +Inf.
type Bar struct {
	Dim          int
	Birth, Death float64
}

func (b Bar) length() float64 { return b.Death - b.Birth }

// Dimensions take colours that no filtration has.
var dimensions = [2]struct {
	label string
	style Style
}{
	{"H0 (components)", Style{Colour: Orange, Shape: Triangle}},
	{"H1 (loops)", Style{Colour: indigo}},
}

// longestFirst returns the bars of one dimension.
func longestFirst(bars []Bar, dim int) []Bar {
	bars = slices.DeleteFunc(slices.Clone(bars), func(b Bar) bool { return b.Dim != dim })
	slices.SortStableFunc(bars, func(a, b Bar) int { return cmp.Compare(b.length(), a.length()) })
	return bars
}

// reach returns the largest finite scale of the bars, or 1 if there is none above zero.
func reach(bars []Bar) float64 {
	var s span
	for _, b := range bars {
		s = scale{}.extend(s, b.Birth, b.Death)
	}
	return cmp.Or(s.high, 1)
}

// Diagram returns a persistence diagram with the longest loop marked. Bars that never die lie on a line at the top.
// Unit is that of the scale, if it has one.
func Diagram(title, unit string, bars []Bar) Panel {
	top := reach(bars)
	never, low, high := 1.1*top, -0.05*top, 1.18*top
	p := Panel{
		Title: title, EqualScale: true,
		X:     Axis{Label: WithUnit("birth", unit), Min: low, Max: high},
		Y:     Axis{Label: WithUnit("death", unit), Min: low, Max: high},
		Marks: []Mark{Line{X: []float64{low, high}, Y: []float64{low, high}, Style: Style{Colour: Grey, Width: 0.6}}},
	}
	if slices.ContainsFunc(bars, func(b Bar) bool { return math.IsInf(b.Death, 1) }) {
		p.Marks = append(p.Marks, Rule{At: never, Style: Style{Colour: Grey, Width: 0.6, Dash: Dashed}, Label: "never dies"})
	}
	for dim, look := range dimensions {
		points := Points{Style: look.style, Label: look.label}
		for _, b := range longestFirst(bars, dim) {
			points.X, points.Y = append(points.X, b.Birth), append(points.Y, min(b.Death, never))
		}
		if len(points.X) > 0 {
			p.Marks = append(p.Marks, points)
		}
		if dim == 1 && len(points.X) > 0 {
			dominant := Style{Colour: look.style.Colour, Shape: Diamond, Width: 6.5}
			p.Marks = append(p.Marks, Points{X: points.X[:1], Y: points.Y[:1], Style: dominant, Label: "longest loop"})
		}
	}
	return p
}

// Barcode returns the longest bars of each dimension, components above loops. Bars that never die reach the edge.
func Barcode(title, unit string, bars []Bar) Panel {
	const mostBars = 40 // of each dimension
	end := 1.1 * reach(bars)
	p := Panel{Title: title, X: Axis{Label: WithUnit("scale", unit), Max: end}, Y: Axis{Label: "bars", NoTicks: true}}
	shown := [2][]Bar{longestFirst(bars, 0), longestFirst(bars, 1)}
	count := min(len(shown[0]), mostBars) + min(len(shown[1]), mostBars)
	if count < len(bars) {
		p.Y.Label = "longest bars"
	}
	row := 0.0
	for dim, look := range dimensions {
		lines := Segments{Style: look.style.Sized(min(2.5, 70/float64(count))), Label: look.label}
		for _, b := range shown[dim][:min(len(shown[dim]), mostBars)] {
			row--
			lines.Segments = append(lines.Segments, Segment{b.Birth, row, min(b.Death, end), row})
		}
		if len(lines.Segments) > 0 {
			p.Marks = append(p.Marks, lines)
		}
		row--
	}
	p.Y.Min, p.Y.Max = row, 0.5
	return p
}
