package sweepplot

import (
	"image/color"
	"math"
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

// Styles returns the style of each of a config's methods, by label. Methods of one colour, such as one method
// listed twice, differ in dash and symbol.
func Styles(results runner.Results) map[string]figure.Style {
	styles, uses := map[string]figure.Style{}, map[color.NRGBA][]figure.Style{}
	for _, method := range results.Methods {
		name := method.Name
		if name == "external" { // each command is a method of its own
			name = method.Label
		}
		style := figure.Method(name)
		if earlier := uses[style.Colour]; len(earlier) > 0 {
			style = earlier[0].Variant(len(earlier))
		}
		styles[method.Label], uses[style.Colour] = style, append(uses[style.Colour], style)
	}
	return styles
}

// MethodTitle is what figures call the method with a given label.
func MethodTitle(label string) string {
	if label == "none" {
		return "no filter"
	}
	return label
}

// describe writes an axis's value for a title.
func describe(axis runner.Axis, value string) string {
	switch {
	case summary.Parameter(axis) != "snr_db":
		return summary.Parameter(axis) + " = " + value
	case value == "none":
		return "no added noise"
	}
	return "SNR " + value + " dB"
}

// axisTitle adds to a parameter's name what it counts or measures.
func axisTitle(axis runner.Axis) string {
	switch name := summary.Parameter(axis); name {
	case "snr_db":
		return "SNR (dB)"
	case "noise":
		return "noise (standard deviation)"
	case "outliers":
		return "outliers (share of samples)"
	case "k":
		return "k (neighbours)"
	case "tau":
		return "τ (samples)"
	case "window":
		return "window (samples)"
	case "min_lag":
		return "least lag (samples)"
	case "start_hz":
		return "first frequency (Hz)"
	case "end_hz":
		return "last frequency (Hz)"
	case "duration":
		return "duration (s)"
	default:
		return name
	}
}

// TimeAxis returns the axis for [trial.Moment.Time].
func TimeAxis(m trial.Moment) figure.Axis {
	if math.IsNaN(m.Seconds) {
		return figure.Axis{Label: "sample"}
	}
	return figure.Axis{Label: "time (s)"}
}

// Bars converts rows for [figure.Diagram] and [figure.Barcode].
func Bars(rows []trial.Bar) []figure.Bar {
	bars := make([]figure.Bar, len(rows))
	for i, row := range rows {
		bars[i] = figure.Bar{Dim: row.Dim, Birth: row.Birth, Death: row.Death}
	}
	return bars
}

func commaList(parts []string) string { return strings.Join(parts, ", ") }
