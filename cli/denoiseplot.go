package cli

import (
	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
	"flowtopo/signal"
)

// denoisedPicture shows each channel before and after the filter, and beside a long one a close-up of its middle.
func denoisedPicture(path, method string, read *recording.Recording, denoised signal.Signal) figure.Figure {
	times, _, unit := timeline(denoised)
	spans := [][2]int{{0, len(times)}}
	if middle := len(times) / 2; len(times) > 2*closeUp {
		spans = append(spans, [2]int{middle - closeUp/2, middle + closeUp/2})
	}
	picture := figure.Figure{Title: titleOf(path) + omittedChannels(denoised), Columns: len(spans), PanelHeight: 90}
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
