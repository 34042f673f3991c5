// Package timing finds the sampling interval in a column of times, and where the times depart from it.
package timing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets/internal/table"
)

// Report is how times are spaced, in their own unit.
type Report struct {
	Step      float64     // the sampling interval; 0 if the times do not move
	Reversed  bool        // the newest row comes first
	Backwards table.Tally // rows that are earlier than the row before
	Repeats   table.Tally // rows that have the time of the row before
	Gaps      table.Tally // rows that come over one and a half steps after the row before
	Longest   float64     // step
	Uneven    table.Tally // other rows that come more than a tenth of a step early or late, beyond rounding
}

// Analyse takes the median step as the interval, so that gaps do not change it. Where the median misleads, it takes
// the slope of times that are rounded or shared, or the mean step of those that come in bursts.
func Analyse(times []float64) (r Report) {
	if len(times) < 2 {
		return r
	}
	steps := make([]float64, len(times)-1)
	for i := range steps {
		steps[i] = times[i+1] - times[i]
	}
	slices.Sort(steps)
	direction := 1.0
	if r.Reversed = stat.Quantile(0.9, stat.Empirical, steps, nil) <= 0 && times[len(times)-1] < times[0]; r.Reversed {
		direction = -1
		slices.Reverse(steps)
		for i := range steps {
			steps[i] = -steps[i]
		}
	}
	zero, _ := slices.BinarySearch(steps, 0)
	positive, _ := slices.BinarySearch(steps, math.SmallestNonzeroFloat64)
	forward := steps[positive:]
	if len(forward) == 0 {
		return r
	}
	usual, tick := stat.Quantile(0.5, stat.Empirical, forward, nil), 0.0
	gap, repeats := 1.5*usual*(1+slack), positive-zero
	r.Step, r.Longest = usual, forward[len(forward)-1]
	beyond, _ := slices.BinarySearch(forward, gap)
	switch coarse := coarseStep(line{times, direction, repeats > 0, 2.5 * usual}, steps[zero:], usual); {
	case coarse > 0:
		r.Step, gap = coarse, 2.5*usual
	case 10*repeats > len(steps):
		r.Step, _ = line{times, direction, true, 10 * usual * (1 - slack)}.fit()
	case 5*(len(forward)-beyond) > len(forward) && len(forward) >= 10:
		r.Step = stat.Mean(steps[zero:], nil)
		usual, gap = r.Step, 1.5*r.Step*(1+slack)
	default:
		r.Step, tick = withoutRounding(line{times, direction, false, gap}, forward[:beyond], usual)
	}
	for i := 1; i < len(times); i++ {
		switch step := direction * (times[i] - times[i-1]); {
		case step < 0:
			r.Backwards.Add(i, 1)
		case step == 0:
			r.Repeats.Add(i, 1)
		case step > gap:
			r.Gaps.Add(i, 1)
		case math.Abs(step-usual) > max(usual/10, tick)*(1+slack):
			r.Uneven.Add(i, 1)
		}
	}
	return r
}

// slack keeps the rounding of floats from deciding a comparison.
const slack = 1e-3

// isDecimal reports whether a step is a power of ten, as the last digit of a time is.
func isDecimal(step float64) bool { return math.Abs(math.Remainder(math.Log10(step), 1)) < slack }

// coarseStep handles times whose last digit is about a step, such as 1, 1, 1, 2 ms at 800 Hz. The odd steps must come
// as regularly as rounding makes them, which lost or doubled rows do not. Otherwise it returns 0.
func coarseStep(l line, sorted []float64, tick float64) float64 {
	const fewestOdd = 8
	below := func(ticks float64) int {
		n, _ := slices.BinarySearch(sorted, ticks*tick)
		return n
	}
	if !isDecimal(tick) || below(slack)+below(2+slack)-below(2-slack) < fewestOdd {
		return 0
	}
	if step, miss := l.fit(); miss < 0.6*tick {
		return step
	}
	return 0
}

// withoutRounding handles steps such as 83, 83, 84 µs, whose median gives 12,048 Hz for a true 12,000. Rounding leaves
// steps of few sizes, and no time further from a line than those differ. The tick is that difference, if it is a digit's.
func withoutRounding(l line, sorted []float64, median float64) (step, tick float64) {
	const fewestOdd, mostSizes = 3, 24
	spread := sorted[len(sorted)-1] - sorted[0]
	sizes, odd := 1, 0
	for i, step := range sorted {
		if i > 0 && step-sorted[i-1] > slack*spread {
			sizes++
		}
		if math.Abs(step-median) > slack*spread {
			odd++
		}
	}
	if isDecimal(spread) && sizes == 2 {
		tick = spread
	}
	if spread < 1e-6*median || odd < fewestOdd || sizes > mostSizes {
		return median, tick
	}
	if step, miss := l.fit(); miss <= spread {
		return step, tick
	}
	return median, tick
}

// Spread gives rows that share a time even times up to the next one, but at most two steps apart.
func Spread(times []float64, step float64) {
	for start := 0; start < len(times); {
		end := start + 1
		for end < len(times) && times[end] == times[start] {
			end++
		}
		first, each := times[start], step
		if end < len(times) {
			each = min((times[end]-first)/float64(end-start), 2*step)
		}
		if start == 0 && end < len(times) && each > step { // the recording began late in this tick
			first, each = first+(each-step)*float64(end), step
		}
		for i := start; i < end; i++ {
			times[i] = first + float64(i-start)*each
		}
		start = end
	}
}
