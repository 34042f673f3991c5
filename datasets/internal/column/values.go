package column

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// longRun is the number of steps that a signal is unlikely to take evenly by chance.
const longRun = 20

// trend is how the first values of a column change from row to row.
type trend struct {
	first, least         float64
	levels               int     // how many values differ, counted to just beyond mostIDs
	resets               int     // how many steps lead down to the least value
	pace                 float64 // the mean of the rising steps, without gaps
	steps                int
	rising, falling, one int     // how many steps are up, down, and exactly 1
	median               float64 // of the rising steps
	even                 int     // how many steps are close to that
	whole                bool    // all values are whole numbers
}

func finite(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func trendOf(head []float64) trend {
	values := finite(head)
	if len(values) == 0 {
		return trend{}
	}
	t := trend{first: values[0], least: slices.Min(values), steps: len(values) - 1, whole: true}
	var levels []float64
	rises := make([]float64, 0, len(values))
	for i, v := range values {
		t.whole = t.whole && v == math.Trunc(v)
		if step := v - values[max(i-1, 0)]; step > 0 {
			rises = append(rises, step)
		} else if step < 0 {
			if t.falling++; v == t.least {
				t.resets++
			}
		}
		if len(levels) <= mostIDs && !slices.Contains(levels, v) {
			levels = append(levels, v)
		}
	}
	if t.rising, t.levels = len(rises), len(levels); t.rising == 0 {
		return t
	}
	slices.Sort(rises)
	t.median = stat.Quantile(0.5, stat.Empirical, rises, nil)
	gaps, _ := slices.BinarySearch(rises, 2.5*t.median)
	t.pace = stat.Mean(rises[:max(gaps, 1)], nil)
	tolerance := 0.25
	if t.steps < longRun {
		tolerance = 0.04
	}
	for _, step := range rises {
		if math.Abs(step-t.median) <= tolerance*t.median {
			t.even++
		}
		if step == 1 {
			t.one++
		}
	}
	return t
}

// advances reports whether the values go up, and hardly ever down.
func (t trend) advances() bool { return t.rising > 0 && 20*t.falling <= t.rising }

// counts reports whether the values go 1, 2, 3, perhaps starting again now and then.
func (t trend) counts() bool { return t.whole && t.steps >= 3 && 5*t.one >= 4*t.steps }

// wraps reports whether the values go 0, 1, 2, 0, 1, 2, however soon they start again.
func (t trend) wraps() bool {
	return t.one == t.rising && t.resets == t.falling && t.rising >= t.falling-1
}

// ticks reports whether the values rise by even steps, as a clock does and a signal does not.
func (t trend) ticks() bool {
	return t.steps >= 3 && t.falling == 0 &&
		(5*t.even >= 4*t.steps || t.steps >= 100 && 2*t.even >= t.steps && t.rising == t.steps)
}

// hasStairs reports whether the values rise by even steps every few rows, as a clock does that is slower than the rows.
func (t trend) hasStairs() bool {
	return t.falling == 0 && t.rising >= longRun && 20*t.even >= 19*t.rising
}

// climbs reports whether whole numbers rise in every row, for longer than a signal would.
func (t trend) climbs() bool { return t.whole && t.steps >= 100 && t.rising == t.steps }

// epochUnit returns the unit, in seconds, in which the values are a Unix time between 1995 and 2100; else 0.
func (t trend) epochUnit() float64 {
	for _, unit := range []float64{1, 1e-3, 1e-6, 1e-9} {
		seconds, step := t.first*unit, t.median*unit
		// Long steps that are not whole minutes rather come from a finer clock that began when the device did.
		if seconds > 8e8 && seconds < 4.1e9 && (step <= 600 || math.Abs(math.Remainder(step, 60)) < 1) {
			return unit
		}
	}
	return 0
}

// isTwoLevel reports whether nearly all values lie close to the least or the greatest, as a switched voltage does.
func isTwoLevel(head []float64) bool {
	values := finite(head)
	if len(values) < longRun {
		return false
	}
	low, high, between := slices.Min(values), slices.Max(values), 0
	for _, v := range values {
		if min(v-low, high-v) > (high-low)/20 {
			between++
		}
	}
	return 50*between <= len(values)
}

// isNorm reports whether values is the length of the vector of three other columns, but for rounding.
func isNorm(values, x, y, z []float64) bool {
	var lengths, errors []float64
	var nearest [3]float64
	for i, v := range values {
		if miss := v - math.Hypot(x[i], math.Hypot(y[i], z[i])); !math.IsNaN(miss) {
			lengths, errors = append(lengths, v), append(errors, miss*miss)
			for k, part := range [3]float64{x[i], y[i], z[i]} {
				nearest[k] += (v - part) * (v - part)
			}
		}
		if v < 0 {
			return false
		}
	}
	if len(lengths) < 4 {
		return false
	}
	// It must also fit better than as a copy of one part.
	spread := min(stat.Variance(lengths, nil), slices.Min(nearest[:])/float64(len(lengths)))
	return stat.Mean(errors, nil) < spread/100
}
