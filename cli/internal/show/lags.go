package show

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
	"flowtopo/internal/median"
)

// LagsFigure shows the first channel above the return times.
func LagsFigure(title, method string, read *recording.Recording, lags []int) figure.Figure {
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
		Title: title, Columns: 1, ShareX: true, PanelHeight: 110,
		Panels: []figure.Panel{{
			X: across, Y: figure.Axis{Label: figure.WithUnit(read.Signal.Channels[0], read.Units[0])},
			Marks: []figure.Mark{channel},
		}, returns},
	}
}

// SummariseLags counts the returns, and gives their median.
func SummariseLags(w io.Writer, lags []int, rate float64) {
	found := slices.DeleteFunc(slices.Clone(lags), func(lag int) bool { return lag == 0 })
	if len(found) == 0 {
		fmt.Fprintln(w, "returns: none")
		return
	}
	usual, seconds := median.Upper(found), ""
	if rate > 0 {
		seconds = fmt.Sprintf(" (%.4g s)", float64(usual)/rate)
	}
	fmt.Fprintf(w, "returns: %d of %d samples, with a median lag of %d samples%s\n", len(found), len(lags), usual, seconds)
}

// WriteLags streams a row for each sample. The rate may be 0.
func WriteLags(w io.Writer, lags []int, rate float64) error {
	line := []byte("index,lag\n")
	if rate > 0 {
		line = []byte("index,lag,seconds\n")
	}
	_, err := w.Write(line)
	for i := 0; i < len(lags) && err == nil; i++ {
		line = append(strconv.AppendInt(line[:0], int64(i), 10), ',')
		if lags[i] > 0 {
			line = strconv.AppendInt(line, int64(lags[i]), 10)
		}
		if rate > 0 {
			if line = append(line, ','); lags[i] > 0 {
				line = strconv.AppendFloat(line, float64(lags[i])/rate, 'g', 12, 64)
			}
		}
		line = append(line, '\n')
		_, err = w.Write(line)
	}
	return err
}
