package sweepplot

import (
	"fmt"
	"math"
	"slices"

	"flowtopo/experiments/internal/summary"
	"flowtopo/internal/figure"
)

// lines draws the series along an axis. Those to which the axis does not apply are level lines.
func (p plotting) lines(axis int, all []series) planned {
	values, numeric := valuesOf(axis, all)
	x, places := figure.Axis{Label: axisTitle(p.axes[axis])}, make([]float64, len(values))
	for i, value := range values {
		if places[i] = float64(i); numeric {
			places[i] = number(value)
		}
	}
	if x.Log = numeric && p.axes[axis].Log; !numeric {
		x.Names = shortened(values)
	} else if len(values) <= 9 && !slices.ContainsFunc(places, func(v float64) bool { return v != math.Trunc(v) }) {
		x.Ticks = places
	}
	f := p.grid()
	f.ShareX = true
	for _, facet := range p.facets {
		panel := figure.Panel{Title: p.facetTitle(facet), X: x, Y: p.valueAxis(facet), Note: p.emptiness(facet, all)}
		for _, s := range all {
			s = p.held(s, axis)
			style, label := p.styles[s.method], s.title
			switch samples := s.in(facet); {
			case len(samples) == 0:
			case !s.varies(axis):
				panel.Marks = append(panel.Marks, figure.Rule{At: samples[0].Mean, Style: style, Label: label})
			default:
				mean, low, high := p.along(axis, values, samples)
				panel.Marks = slices.Insert(panel.Marks, 0, figure.Mark(figure.Band{X: places, Low: low, High: high, Style: style}))
				panel.Marks = append(panel.Marks, figure.Line{X: places, Y: mean, Style: style, Marked: len(values) <= 25, Label: label})
			}
		}
		f.Panels = append(f.Panels, panel)
	}
	statistic := p.meanWithInterval("bands")
	caption := fmt.Sprintf("%s against %s: %s.", p.What, x.Label, statistic)
	if slices.ContainsFunc(all, func(s series) bool { return !s.varies(axis) }) {
		caption += " A level line is the mean of a method that this parameter does not apply to."
	}
	return planned{f, []string{"by", p.axes[axis].Column}, statistic, caption}
}

// along returns the estimates at each of an axis's values, with NaN where a job is missing.
func (p plotting) along(axis int, values []string, samples []sample) (mean, low, high []float64) {
	byValue := map[string]summary.Estimate{}
	for _, s := range samples {
		byValue[s.Point[axis]] = p.bounded(s.Estimate)
	}
	for _, value := range values {
		e, ok := byValue[value]
		if !ok {
			e = summary.Mean(nil)
		}
		mean, low, high = append(mean, e.Mean), append(low, e.Low), append(high, e.High)
	}
	return mean, low, high
}

// bounded cuts an interval to the values that are possible.
func (p plotting) bounded(e summary.Estimate) summary.Estimate {
	if p.Percent {
		e.Low, e.High = max(e.Low, 0), min(e.High, 100)
	}
	return e
}

// dots draws one value of each series, a row per method.
func (p plotting) dots(all []series) planned {
	f := p.grid()
	f.ShareY, f.PanelHeight = true, max(45, 14*float64(len(all)))
	y := figure.Axis{Names: make([]string, len(all))}
	for _, facet := range p.facets {
		panel := figure.Panel{Title: p.facetTitle(facet), X: p.valueAxis(facet), Y: y, Note: p.emptiness(facet, all)}
		if p.Diverging {
			panel.Marks = append(panel.Marks, figure.Rule{Upright: true, Style: figure.Style{Colour: figure.Grey, Width: 0.6}})
		}
		for i, s := range all {
			s = p.held(s, noAxis)
			row, style := len(all)-1-i, p.styles[s.method]
			y.Names[row] = s.title
			for _, sample := range s.in(facet) {
				panel.Marks = append(panel.Marks, Dot(p.bounded(sample.Estimate), row, style)...)
			}
		}
		f.Panels = append(f.Panels, panel)
	}
	statistic := p.meanWithInterval("intervals")
	return planned{f, nil, statistic, fmt.Sprintf("%s by method: %s.", p.What, statistic)}
}

// Dot draws an estimate with its interval in one row of a panel.
func Dot(e summary.Estimate, row int, style figure.Style) []figure.Mark {
	at := float64(row)
	style.Dash = figure.Solid
	return []figure.Mark{
		figure.Segments{Segments: []figure.Segment{{X0: e.Low, Y0: at, X1: e.High, Y1: at}}, Style: style},
		figure.Points{X: []float64{e.Mean}, Y: []float64{at}, Style: style.Sized(5)},
	}
}

// grid returns a figure that has room for a panel per facet.
func (p plotting) grid() figure.Figure {
	if len(p.facets) == 4 && !p.Percent {
		return figure.Figure{Columns: 2}
	}
	if len(p.facets) > 4 {
		return figure.Figure{Columns: 3, ShareY: p.Percent}
	}
	return figure.Figure{ShareY: p.Percent}
}

func (p plotting) valueAxis(facet string) figure.Axis {
	axis := figure.Axis{Label: p.Label(p.source, facet), Log: p.Log}
	if p.Percent {
		axis.Min, axis.Max = -4, 104
	}
	return axis
}

func (p plotting) meanWithInterval(shapes string) string {
	if p.repeats == 1 {
		return p.meanOverDraws()
	}
	return p.meanOverDraws() + " with 95% confidence " + shapes
}
