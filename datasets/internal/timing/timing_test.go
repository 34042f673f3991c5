package timing

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// stepped returns the times from 0 that take the given steps, over and over.
func stepped(repeats int, steps ...float64) []float64 {
	all := append([]float64{0}, slices.Repeat(steps, repeats)...)
	return floats.CumSum(all, all)
}

// after returns count steps of one size, and then the others.
func after(count int, size float64, others ...float64) []float64 {
	return append(slices.Repeat([]float64{size}, count), others...)
}

// floored returns the whole parts of the times of an even clock.
func floored(n int, step float64) []float64 {
	times := make([]float64, n)
	for i := range times {
		times[i] = math.Floor(float64(i) * step)
	}
	return times
}

func TestAnalyse(t *testing.T) {
	type counts struct{ backwards, repeats, gaps, uneven int }
	var jittered []float64 // their mean is 304
	for k := range 15 {
		jittered = append(jittered, float64(300-k), float64(301+2*k))
	}
	for _, c := range []struct {
		name     string
		times    []float64
		step     float64
		reversed bool
		want     counts
	}{
		{"one row", []float64{3}, 0, false, counts{}},
		{"no rows", nil, 0, false, counts{}},
		{"a stopped clock", stepped(5, 0), 0, false, counts{}},
		{"newest first", stepped(1, after(19, -2, 2)...), 2, true, counts{backwards: 1}},
		{"falling, but often rising", stepped(5, -2, -2, -2, 2), 2, false, counts{backwards: 15}},
		{"late by under a tenth", stepped(1, after(20, 30, 32.5)...), 30, false, counts{}},
		{"late by over a tenth", stepped(1, after(20, 30, 34)...), 30, false, counts{uneven: 1}},
		{"either side of a gap", stepped(1, after(20, 30, 45, 46)...), 30, false, counts{gaps: 1, uneven: 1}},
		{"a few doubled rows", stepped(4, after(14, 3, 0)...), 3, false, counts{repeats: 4}},
		{"rows share a time", stepped(10, 0, 0, 0, 0, 20), 4, false, counts{repeats: 40}},
		{"shared times with a pause", append(stepped(9, 0, 20), 180, 480, 480, 500, 500, 520),
			10, false, counts{repeats: 12, gaps: 1}},
		{"bursts", stepped(3, 3, 3, 3, 31), 10, false, counts{gaps: 3, uneven: 9}},
		{"a short pause in bursts", stepped(3, 3, 3, 3, 3, 20, 28), 10, false, counts{gaps: 6, uneven: 12}},
		{"one tick gives no slope", []float64{0, 0, 0, 1}, 0, false, counts{repeats: 2}},
		{"steps of many sizes are no rounding", stepped(1, jittered...), 300, false, counts{}},
		{"too few steps for bursts", stepped(2, 3, 3, 3, 31), 3, false, counts{gaps: 2}},
		{"too few gaps for bursts", stepped(3, after(6, 3, 31)...), 3, false, counts{gaps: 3}},
		{"rounded to a digit", floored(600, 250.0/3), 250.0 / 3, false, counts{}},
		{"rounded by over a tenth", floored(600, 2.5), 2.5, false, counts{}},
		{"three steps rounded up", floored(17, 83.2), 83.2, false, counts{}},
		{"two odd steps are no rounding", stepped(2, 83, 83, 84, 83, 83), 83, false, counts{}},
		{"a change of rate is no rounding", stepped(1, after(60, 83, after(30, 84)...)...), 83, false, counts{}},
		{"the last digit is a step", floored(41, 1.25), 1.25, false, counts{uneven: 10}},
		{"a gap in coarse times", append(floored(41, 1.25), 54), 1.25, false, counts{gaps: 1, uneven: 10}},
		{"too few odd steps for coarse times", floored(41, 1.125), 1, false, counts{gaps: 5}},
		{"lost rows come irregularly", stepped(5, slices.Concat(after(7, 1, 2, 2), after(7, 1))...), 1, false, counts{gaps: 10}},
		{"a step of 3 is no last digit", stepped(10, after(7, 3, 6)...), 3, false, counts{gaps: 10}},
	} {
		r := Analyse(c.times)
		got := counts{r.Backwards.Count, r.Repeats.Count, r.Gaps.Count, r.Uneven.Count}
		if !(math.Abs(r.Step-c.step) <= 1e-3*c.step) || r.Reversed != c.reversed || got != c.want {
			t.Errorf("%s: got %v, reversed %v, %+v; want %v, %v, %+v", c.name, r.Step, r.Reversed, got, c.step, c.reversed, c.want)
		}
	}
}

func TestARoundRateIsFoundExactly(t *testing.T) {
	if got := Analyse(floored(600, 250.0/3)).Step; got != 1/0.012 {
		t.Errorf("got %v, want the step of a rate of 0.012", got)
	}
}

func TestSpread(t *testing.T) {
	for _, c := range []struct {
		name        string
		times, want []float64
	}{
		{"even", []float64{0, 0, 2, 2, 4, 4}, []float64{0, 1, 2, 3, 4, 5}},
		{"begun late in a tick", []float64{0, 0, 4, 4, 4, 4, 8}, []float64{2, 3, 4, 5, 6, 7, 8}},
		{"before a gap", []float64{0, 1, 1, 50}, []float64{0, 1, 3, 50}},
	} {
		if Spread(c.times, 1); !slices.Equal(c.times, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, c.times, c.want)
		}
	}
}
