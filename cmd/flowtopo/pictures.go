package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
	"flowtopo/signal"
)

const (
	mostPictured = 6   // channels
	closeUp      = 800 // samples; more cannot be told apart across a page
)

// timeUnit returns the length of a sample in seconds, or in samples if the rate is unknown.
func timeUnit(x signal.Signal) (perSample float64, unit string) {
	if x.Rate > 0 {
		return 1 / x.Rate, "s"
	}
	return 1, "samples"
}

// timeline returns the place of each sample along an axis in that unit.
func timeline(x signal.Signal) (places []float64, perSample float64, unit string) {
	perSample, unit = timeUnit(x)
	places = make([]float64, x.Len())
	for i := range places {
		places[i] = float64(i) * perSample
	}
	return places, perSample, unit
}

// denoisedPicture shows each channel before and after the filter, and beside a long one a close-up of its middle.
func denoisedPicture(path, method string, read *recording.Recording, denoised signal.Signal) figure.Figure {
	times, _, unit := timeline(denoised)
	spans := [][2]int{{0, len(times)}}
	if middle := len(times) / 2; len(times) > 2*closeUp {
		spans = append(spans, [2]int{middle - closeUp/2, middle + closeUp/2})
	}
	picture := figure.Figure{Title: filepath.Base(displayName(path)), Columns: len(spans), PanelHeight: 90}
	if denoised.Dim() > mostPictured {
		picture.Title += fmt.Sprintf(", the first %d of %d channels", mostPictured, denoised.Dim())
	}
	for c := range min(denoised.Dim(), mostPictured) {
		before, after := read.Signal.Channel(c), denoised.Channel(c)
		for _, span := range spans {
			from, to := span[0], span[1]
			picture.Panels = append(picture.Panels, figure.Panel{
				X: figure.Axis{Label: figure.WithUnit("time", unit)},
				Y: figure.Axis{Label: figure.WithUnit(denoised.Channels[c], read.Units[c])},
				Marks: []figure.Mark{
					figure.Line{X: times[from:to], Y: before[from:to], Style: figure.Style{Colour: figure.LightGrey}, Label: "input"},
					figure.Line{X: times[from:to], Y: after[from:to], Style: figure.Method(method).Sized(0.8), Label: method},
				},
			})
		}
	}
	return picture
}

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
		Title: filepath.Base(displayName(path)), Columns: 1, ShareX: true, PanelHeight: 110,
		Panels: []figure.Panel{{
			X: across, Y: figure.Axis{Label: figure.WithUnit(read.Signal.Channels[0], read.Units[0])},
			Marks: []figure.Mark{channel},
		}, returns},
	}
}
