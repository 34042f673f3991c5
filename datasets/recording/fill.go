package recording

import (
	"fmt"
	"math"
	"slices"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/table"
)

// fill replaces the NaNs that collect left.
func (r *reading) fill() error {
	if r.Fill != FillLinear {
		return nil
	}
	if err := r.fillColumn(r.elapsed, nil, r.result.TimeColumn); err != nil {
		return err
	}
	times := r.elapsed
	if len(times) == 0 || !slices.IsSorted(times) {
		times = nil
	}
	x := r.result.Signal
	for c, column := range r.result.Chosen {
		values := x.Channel(c)
		if err := r.fillColumn(values, times, column); err != nil {
			return err
		}
		x.SetChannel(c, values)
	}
	return nil
}

// fillColumn interpolates in time, or by row if times is nil. At either end it holds the nearest value.
func (r *reading) fillColumn(values, times []float64, column int) error {
	var filled table.Tally
	longest := 0
	for start := 0; start < len(values); start++ {
		end := start
		for end < len(values) && math.IsNaN(values[end]) {
			end++
		}
		if end-start == len(values) {
			return fmt.Errorf("column %s has no values to fill from; choose others with %s",
				cell.Quote(r.heading(column)), r.name("columns"))
		}
		for i, before := start, start-1; i < end; i++ {
			switch filled.Add(i, 1); {
			case before < 0:
				values[i] = values[end]
			case end == len(values):
				values[i] = values[before]
			case times != nil && times[end] > times[before]:
				values[i] = between(values[before], values[end], (times[i]-times[before])/(times[end]-times[before]))
			default:
				values[i] = between(values[before], values[end], float64(i-before)/float64(end-before))
			}
		}
		longest, start = max(longest, end-start), end
	}
	if filled.Count > 0 {
		r.warn("filled %s of column %s, first at data row %d, and at most %d in a row",
			plural(filled.Count, "missing value"), cell.Quote(r.heading(column)), r.Rows.From+filled.First, longest)
	}
	return nil
}

// between cannot overflow, and keeps a constant exactly constant.
func between(a, b, share float64) float64 { return min(max(a*(1-share)+b*share, min(a, b)), max(a, b)) }
