package show

import (
	"math"

	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
	"flowtopo/methods/phase"
)

// CyclesFigure shows where some cycles start, how long each takes, and the mean cycle of each channel.
func CyclesFigure(title string, read *recording.Recording, cycles phase.Cycles) figure.Figure {
	picture := figure.Figure{
		Title: title, Columns: 2, PanelHeight: 100,
		Panels: []figure.Panel{boundariesPanel(read, cycles.Spans), durationsPanel(read, cycles.Spans)},
	}
	if len(cycles.Spans) == 0 {
		return picture
	}
	picture.Title += omittedChannels(read.Signal)
	points := cycles.Mean.Len()
	for c := range min(read.Signal.Dim(), mostPictured) {
		var phases, means, lows, highs []float64
		for point := range points + 1 {
			mean, deviation := cycles.Mean.At(point % points)[c], cycles.Deviation.At(point % points)[c]
			phases, means = append(phases, float64(point)/float64(points)), append(means, mean)
			lows, highs = append(lows, mean-deviation), append(highs, mean+deviation)
		}
		picture.Panels = append(picture.Panels, figure.Panel{
			X: figure.Axis{Label: "phase (turns)", Max: 1},
			Y: figure.Axis{Label: figure.WithUnit(read.Signal.Channels[c], read.Units[c])},
			Marks: []figure.Mark{
				figure.Band{X: phases, Low: lows, High: highs, Style: figure.Method("phase"), Label: "± 1 standard deviation"},
				figure.Line{X: phases, Y: means, Style: figure.Method("phase"), Label: "mean cycle"},
			},
		})
	}
	return picture
}

// boundariesPanel shows the first channel round a few cycles from the middle, or all of it if there are none.
func boundariesPanel(read *recording.Recording, spans []phase.Span) figure.Panel {
	const shown = 6
	times, perSample, unit := timeline(read.Signal)
	panel := figure.Panel{
		X: figure.Axis{Label: figure.WithUnit("time", unit)},
		Y: figure.Axis{Label: figure.WithUnit(read.Signal.Channels[0], read.Units[0])},
	}
	from, to := 0, len(times)
	if len(spans) > 0 {
		first := len(spans) / 4
		length := spans[first].End - spans[first].Start
		from, to = max(int(spans[first].Start-length/2), 0), min(int(spans[first].Start+(shown+0.5)*length), to)
		for _, span := range spans {
			if float64(from) <= span.Start && span.Start < float64(to) {
				panel.Marks = append(panel.Marks, figure.Rule{
					At: span.Start * perSample, Upright: true, Label: "start of a cycle",
					Style: figure.Style{Colour: figure.Vermilion, Width: 0.6, Dash: figure.Dashed},
				})
			}
		}
	}
	panel.Marks = append(panel.Marks, figure.Line{
		X: times[from:to], Y: read.Signal.Slice(from, to).Channel(0), Style: figure.Style{Colour: figure.Grey, Width: 0.6},
	})
	return panel
}

func durationsPanel(read *recording.Recording, spans []phase.Span) figure.Panel {
	const mostDots = 5000
	perSample, unit := timeUnit(read.Signal)
	panel := figure.Panel{
		X: figure.Axis{Label: figure.WithUnit("time", unit), Max: float64(read.Signal.Len()) * perSample},
		Y: figure.Axis{Label: figure.WithUnit("cycle length", unit)},
	}
	if len(spans) == 0 {
		panel.Note = "no complete cycle"
		return panel
	}
	dots := figure.Points{Style: figure.Method("phase").Sized(2)}
	for k := 0; k < len(spans); k += int(math.Ceil(float64(len(spans)) / mostDots)) {
		dots.X, dots.Y = append(dots.X, spans[k].Start*perSample), append(dots.Y, (spans[k].End-spans[k].Start)*perSample)
	}
	panel.Marks = []figure.Mark{dots}
	return panel
}
