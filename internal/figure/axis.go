package figure

import (
	"math"

	"gonum.org/v1/plot"
)

// Axis is one direction of a panel.
type Axis struct {
	Label    string
	Min, Max float64 // equal values, as in the zero value, fit the range to the marks
	Log      bool
	Names    []string  // makes the axis one of categories, at 0, 1, 2, ...
	Ticks    []float64 // where to put the ticks, if not at round numbers
	NoTicks  bool
}

// span is a range of values. It is empty if low is above high.
type span struct{ low, high float64 }

var emptySpan = span{math.Inf(1), math.Inf(-1)}

func (s span) length() float64 { return s.high - s.low }

// stretched returns the range of the given length with the same middle.
func (s span) stretched(length float64) span {
	more := (length - s.length()) / 2
	return span{s.low - more, s.high + more}
}

// scale is a plot.Normalizer that gives NaN for a value without a place, where plot.LogScale panics.
type scale struct{ log bool }

// largest keeps differences and ratios of values finite.
const largest = 1e300

func (s scale) shows(v float64) bool { return math.Abs(v) <= largest && (!s.log || v >= 1/largest) }

func (s scale) Normalize(low, high, v float64) float64 {
	const farOutside = 1e6 // keeps clipping exact enough
	switch {
	case !s.shows(v):
		return math.NaN()
	case s.log:
		return plot.LogScale{}.Normalize(low, high, v)
	}
	return max(-farOutside, min(farOutside, plot.LinearScale{}.Normalize(low, high, v)))
}

// extend grows r to hold the values that have a place. A plot.DataRanger knows nothing of the scale.
func (s scale) extend(r span, values ...float64) span {
	for _, v := range values {
		if s.shows(v) {
			r = span{min(r.low, v), max(r.high, v)}
		}
	}
	return r
}

// around returns a range that holds r and can be divided into ticks, with a share of its length added at each end.
func (s scale) around(r span, share float64) span {
	switch size := max(math.Abs(r.low), math.Abs(r.high)); {
	case r.low > r.high:
		r = span{1, 10}
	case size < 1/largest:
		r = span{-1, 1}
	case r.length() < 1e-11*size:
		r = span{r.low - size/10, r.high + size/10}
	}
	if s.log {
		factor := math.Pow(r.high, share) / math.Pow(r.low, share)
		return span{max(r.low/factor, 1/largest), min(r.high*factor, largest)}
	}
	r = r.stretched((1 + 2*share) * r.length())
	return span{max(r.low, -largest), min(r.high, largest)}
}

// limits returns the range that the axis shows, given that of the marks.
func (a Axis) limits(marks span) span {
	switch s := (scale{a.Log}); {
	case a.Min < a.Max && s.shows(a.Min) && s.shows(a.Max):
		return s.around(span{a.Min, a.Max}, 0)
	case len(a.Names) > 0 && !a.Log:
		return span{-0.5, float64(len(a.Names)) - 0.5}
	default:
		return s.around(marks, 0.04)
	}
}
