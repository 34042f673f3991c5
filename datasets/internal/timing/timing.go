// Package timing finds the sampling interval in a column of times, and where the times depart from it.
package timing

import (
	"math"
	"slices"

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

// Analyse takes the median step as the interval, so that gaps do not change it. It takes a mean where the
// median misleads: if the times are coarsely rounded, or come in bursts.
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
	if r.Reversed = steps[len(steps)*9/10] <= 0 && times[len(times)-1] < times[0]; r.Reversed {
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
	usual, tick := forward[(len(forward)-1)/2], 0.0
	r.Step, r.Longest = usual, forward[len(forward)-1]
	beyond, _ := slices.BinarySearch(forward, 1.5*usual*(1+slack))
	switch bursts := 5*(len(forward)-beyond) > len(forward) && len(forward) >= 10; {
	case 10*(positive-zero) > len(steps):
		r.Step = meanOfSharedTimes(times, direction, usual)
	case bursts:
		r.Step = mean(steps[zero:])
		usual = r.Step
	default:
		r.Step, tick = withoutRounding(forward[:beyond], usual)
	}
	for i := 1; i < len(times); i++ {
		switch step := direction * (times[i] - times[i-1]); {
		case step < 0:
			r.Backwards.Add(i, 1)
		case step == 0:
			r.Repeats.Add(i, 1)
		case step > 1.5*usual*(1+slack):
			r.Gaps.Add(i, 1)
		case math.Abs(step-usual) > max(usual/10, tick)*(1+slack):
			r.Uneven.Add(i, 1)
		}
	}
	return r
}

// slack keeps the rounding of floats from deciding a comparison.
const slack = 1e-3

func mean(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

// withoutRounding handles steps such as 8, 8, 7, 8 ms, whose median gives 125 Hz for a true 128. If the steps take
// just two values, which differ by a power of ten and by over 2%, it returns their mean and that difference.
func withoutRounding(sorted []float64, median float64) (step, tick float64) {
	low, high := sorted[len(sorted)/100], sorted[len(sorted)-1-len(sorted)/100]
	tick = math.Pow10(int(math.Round(math.Log10(max(high-low, 1e-300)))))
	if tick < median/50 || math.Abs(high-low-tick) > slack*tick {
		return median, 0
	}
	from, _ := slices.BinarySearch(sorted, low-slack*tick)
	to, _ := slices.BinarySearch(sorted, high+slack*tick)
	return mean(sorted[from:to]), tick
}

// meanOfSharedTimes handles a clock that is slower than the samples. It leaves out the first and last group of
// rows, which may be partial, and those before a gap.
func meanOfSharedTimes(times []float64, direction, usual float64) float64 {
	span, rows, start := 0.0, 0, 0
	for i := 1; i < len(times); i++ {
		step := direction * (times[i] - times[i-1])
		if step == 0 {
			continue
		}
		if start > 0 && step > 0 && step < 10*usual {
			span, rows = span+step, rows+i-start
		}
		start = i
	}
	if rows == 0 {
		return 0
	}
	return span / float64(rows)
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
