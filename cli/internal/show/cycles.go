package show

import (
	"io"
	"math"
	"strconv"

	"flowtopo/datasets/recording"
	"flowtopo/methods/phase"
	"flowtopo/runner/table"
)

// Spans has a row for each complete cycle.
func Spans(cycles phase.Cycles, read *recording.Recording) table.Table {
	const steps = 1e3 // in a sample
	t, rate := table.Table{Columns: []string{"cycle", "start", "end", "samples"}}, read.Signal.Rate
	if rate > 0 {
		t.Columns = append(t.Columns, "start_seconds", "seconds")
	}
	t.Columns = append(t.Columns, "confidence")
	perSecond := math.Pow(10, math.Ceil(math.Log10(steps*rate))) // as fine as the steps, in round decimals
	rounded := func(seconds float64) float64 { return math.Round(seconds*perSecond) / perSecond }
	for k, span := range cycles.Spans {
		start, end := math.Round(span.Start*steps), math.Round(span.End*steps)
		values := []float64{float64(k), start / steps, end / steps, (end - start) / steps}
		if rate > 0 {
			from, to := read.Time(start/steps), read.Time(end/steps)
			values = append(values, rounded(from), rounded(to-from))
		}
		var row []table.Cell
		for _, value := range append(values, math.Round(100*cycles.Confidence[k])/100) {
			row = append(row, table.Number(value))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// MeanCycle has a row for each channel and phase.
func MeanCycle(cycles phase.Cycles) table.Table {
	t := table.Table{Columns: []string{"phase", "channel", "mean", "sd"}}
	for c, name := range cycles.Mean.Channels {
		for point := range cycles.Mean.Len() {
			deviation := cycles.Deviation.At(point)[c]
			if len(cycles.Spans) == 1 {
				deviation = math.NaN()
			}
			t.Rows = append(t.Rows, []table.Cell{
				table.Number(float64(point) / float64(cycles.Mean.Len())), table.Text(name),
				table.Number(cycles.Mean.At(point)[c]), table.Number(deviation),
			})
		}
	}
	return t
}

// WritePhase streams its rows, of which there can be millions.
func WritePhase(w io.Writer, turns []float64) error {
	const decimals, steps = 6, 1e6
	line := []byte("index,turns,phase\n")
	_, err := w.Write(line)
	for i := 0; i < len(turns) && err == nil; i++ {
		line = append(strconv.AppendInt(line[:0], int64(i), 10), ',')
		if rounded := math.Round(turns[i]*steps) / steps; math.IsNaN(rounded) {
			line = append(line, ',')
		} else {
			line = append(strconv.AppendFloat(line, rounded, 'f', decimals, 64), ',')
			line = strconv.AppendFloat(line, rounded-math.Floor(rounded), 'f', decimals, 64)
		}
		line = append(line, '\n')
		_, err = w.Write(line)
	}
	return err
}
