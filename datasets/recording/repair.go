package recording

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/timing"
	"flowtopo/signal"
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
	var filled timing.Places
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
			switch filled.Add(i); {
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

// resample interpolates on to even times. Without a usable time column, the rows are as even as the header says.
func (r *reading) resample(report timing.Report, unit float64) error {
	x, times := r.result.Signal, r.elapsed
	switch {
	case x.Rate == 0:
		return optionError{fmt.Errorf("%s needs a time column or a rate in the file, and there is neither", r.name("resample"))}
	case report.Reversed || report.Backwards.Count > 0:
		return fmt.Errorf("cannot resample: the time steps back at data row %d; take one stretch with %s",
			r.Rows.From+max(report.Backwards.First, 1), r.name("rows"))
	case report.Step == 0:
		times, unit = make([]float64, x.Len()), 1/x.Rate
		for i := range times {
			times[i] = float64(i)
		}
	default:
		timing.Spread(times, report.Step)
	}
	rate := cmp.Or(r.Rate, x.Rate)
	step := 1 / (rate * unit)
	count := math.Floor((times[len(times)-1]-times[0])/step*(1+1e-8)) + 1 // the rate has nine digits
	if most := limit.SamplesOf(x.Dim()); !(count <= float64(most)) {
		return fmt.Errorf("resampling at %.6g Hz would make %.0f samples, more than the limit of %d; see %s and %s",
			rate, count, most, r.name("rate"), r.name("rows"))
	}
	if rate < 0.9*x.Rate {
		r.warn("resampling from %.6g to %.6g Hz does not filter first, so anything above %.6g Hz is aliased", x.Rate, rate, rate/2)
	}
	r.result.Signal = interpolate(x, times, step, int(count))
	r.result.Signal.Rate, r.result.RateSource = rate, "resampling"
	if report.Step > 0 {
		r.result.times = r.result.times.even(int(count), times[0], step)
	} else {
		r.result.times = stamps{}
	}
	return nil
}

func interpolate(x signal.Signal, times []float64, step float64, count int) signal.Signal {
	even := signal.New(count, x.Channels...)
	before := 0
	for i := range count {
		t := times[0] + float64(i)*step
		for before+1 < len(times) && times[before+1] <= t {
			before++
		}
		after, share := min(before+1, len(times)-1), 0.0
		if after > before {
			share = (t - times[before]) / (times[after] - times[before])
		}
		if nearest := math.Round(share); math.Abs(share-nearest) < 1e-6 { // a sample that is on time keeps its digits
			share = nearest
		}
		for c := range even.At(i) {
			even.At(i)[c] = between(x.At(before)[c], x.At(after)[c], share)
		}
	}
	return even
}
