package timing

import (
	"iter"
	"math"
	"strconv"
)

// line is the straight line through times that were rounded from an even clock. Its slope is far more exact than any one
// step, because the errors of rounding do not add up. Each run of rows between two gaps has its own intercept.
type line struct {
	times     []float64
	direction float64
	shared    bool    // rows may share a time, which then belongs to the first of them
	gap       float64 // a longer step ends a run
}

// runs yields the first and the last row of each run.
func (l line) runs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		first := 0
		for i := 1; i <= len(l.times); i++ {
			if i < len(l.times) {
				if step := l.direction * (l.times[i] - l.times[i-1]); step <= l.gap && (step > 0 || step == 0 && l.shared) {
					continue
				}
			}
			if !yield(first, i-1) {
				return
			}
			first = i
		}
	}
}

// points yields the rows of a run and their times, both counted from its start. A shared first time may have begun
// before the run did.
func (l line) points(first, last int) iter.Seq2[float64, float64] {
	return func(yield func(float64, float64) bool) {
		for i := first; i <= last; i++ {
			if (!l.shared || i > first && l.times[i] != l.times[i-1]) &&
				!yield(float64(i-first), l.direction*(l.times[i]-l.times[first])) {
				return
			}
		}
	}
}

func (l line) centre(first, last int) (row, time float64) {
	count := 0.0
	for x, y := range l.points(first, last) {
		row, time, count = row+x, time+y, count+1
	}
	return row / count, time / count
}

// fit returns the slope by least squares, or 0 if there is none, and the greatest distance of a time from the line.
func (l line) fit() (slope, miss float64) {
	var xx, xy float64
	for first, last := range l.runs() {
		row, time := l.centre(first, last)
		for x, y := range l.points(first, last) {
			xx, xy = xx+(x-row)*(x-row), xy+(x-row)*(y-time)
		}
	}
	if xx == 0 {
		return 0, math.Inf(1)
	}
	slope = xy / xx
	for first, last := range l.runs() {
		row, time := l.centre(first, last)
		for x, y := range l.points(first, last) {
			miss = max(miss, math.Abs(y-time-slope*(x-row)))
		}
	}
	return simplest(slope, min(5e-5, miss/(slope*float64(len(l.times))))), miss
}

// simplest returns the step that has the fewest digits, or whose rate has, within a share of the given one.
func simplest(step, share float64) float64 {
	for digits := range 8 {
		round := func(v float64) float64 {
			v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits, 64), 64) // parses what it printed
			return v
		}
		for _, simple := range []float64{1 / round(1/step), round(step)} {
			if math.Abs(simple/step-1) <= share {
				return simple
			}
		}
	}
	return step
}
