package show

import (
	"flowtopo/internal/figure"
	"flowtopo/signal"
)

// ChannelsFigure shows each channel over time.
func ChannelsFigure(title string, x signal.Signal, units []string) figure.Figure {
	times, _, unit := timeline(x)
	picture := figure.Figure{Title: title + omittedChannels(x), Columns: 1, ShareX: true, PanelHeight: 90}
	for c := range min(x.Dim(), mostPictured) {
		picture.Panels = append(picture.Panels, figure.Panel{
			X:     figure.Axis{Label: figure.WithUnit("time", unit)},
			Y:     figure.Axis{Label: figure.WithUnit(x.Channels[c], units[c])},
			Marks: []figure.Mark{figure.Line{X: times, Y: x.Channel(c), Style: figure.Style{Colour: figure.Blue, Width: 0.6}}},
		})
	}
	return picture
}
