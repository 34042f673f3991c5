package cli

import (
	"math"
	"slices"

	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
)

// lagPicture shows the first channel above the return times.
func lagPicture(path, method string, read *recording.Recording, lags []int) figure.Figure {
	const mostDots = 10000
	times, perSample, unit := timeline(read.Signal)
	dots := figure.Points{Style: figure.Method(method).Sized(1.5), Label: method}
	for i := 0; i < len(lags); i += int(math.Ceil(float64(len(lags)) / mostDots)) {
		if lags[i] > 0 {
			dots.X, dots.Y = append(dots.X, times[i]), append(dots.Y, float64(lags[i])*perSample)
		}
	}
	channel := figure.Line{X: times, Y: read.Signal.Channel(0), Style: figure.Style{Colour: figure.Grey, Width: 0.6}}
	across := figure.Axis{Label: figure.WithUnit("time", unit)}
	returns := figure.Panel{X: across, Y: figure.Axis{Label: figure.WithUnit("return time", unit)}, Note: "no returns"}
	if len(dots.Y) > 0 {
		returns.Marks, returns.Note, returns.Y.Max = []figure.Mark{dots}, "", 1.1*slices.Max(dots.Y)
	}
	return figure.Figure{
		Title: titleOf(path), Columns: 1, ShareX: true, PanelHeight: 110,
		Panels: []figure.Panel{{
			X: across, Y: figure.Axis{Label: figure.WithUnit(read.Signal.Channels[0], read.Units[0])},
			Marks: []figure.Mark{channel},
		}, returns},
	}
}
