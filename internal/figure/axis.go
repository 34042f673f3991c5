package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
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

func (s span) union(other span) span { return span{min(s.low, other.low), max(s.high, other.high)} }

func (s span) length() float64 { return s.high - s.low }

func (s span) middle() float64 { return s.low/2 + s.high/2 }

// widened adds a share of the length at each end.
func (s span) widened(share float64) span {
	return span{s.low - share*s.length(), s.high + share*s.length()}
}

// drawable returns s if it has a length that can be divided into ticks, and else a range around it.
func (s span) drawable() span {
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case s.low > s.high:
		return span{0, 1}
	case size < 1e-300:
		return span{-1, 1}
	case s.length() < 1e-11*size:
		return span{s.low - size/10, s.high + size/10}
	}
	return s
}

// scale maps an axis onto the page. Its span is in logarithms if the axis is logarithmic.
type scale struct {
	Axis
	span
	start, size vg.Length
}

// largest keeps differences of values finite.
const largest = 1e300

// flat returns v's place along the axis, or NaN if it has none.
func (s *scale) flat(v float64) float64 {
	if s.Log {
		v = math.Log10(v)
	}
	if math.Abs(v) > largest {
		return math.NaN()
	}
	return v
}

// include grows the span to hold the values.
func (s *scale) include(values ...float64) {
	for _, v := range values {
		if v = s.flat(v); !math.IsNaN(v) {
			s.low, s.high = min(s.low, v), max(s.high, v)
		}
	}
}

// settle turns the extent of the marks into the range that is shown.
func (s *scale) settle() {
	switch fixed := (span{s.flat(s.Min), s.flat(s.Max)}); {
	case fixed.low < fixed.high:
		s.span = fixed.drawable()
	case len(s.Names) > 0:
		s.span = span{-0.5, float64(len(s.Names)) - 0.5}
	default:
		s.NoTicks = s.NoTicks || s.low > s.high // there is nothing for numbers to measure
		s.span = s.drawable().widened(0.04)
	}
}

// at returns v's place on the page, or NaN if it has none.
func (s *scale) at(v float64) vg.Length {
	const farOutside = 1e6 // keeps clipping exact enough
	return s.start + s.size*vg.Length(max(-farOutside, min(farOutside, (s.flat(v)-s.low)/s.length())))
}

// ticks returns the ticks that fall in the range, given about how much room a label needs.
func (s *scale) ticks(room vg.Length) []tick {
	var ticks []tick
	count := max(2, float64(s.size/room))
	switch {
	case s.NoTicks:
	case len(s.Names) > 0:
		for i, name := range s.Names {
			ticks = append(ticks, tick{float64(i), name})
		}
	case len(s.Ticks) > 0:
		for _, v := range s.Ticks {
			ticks = append(ticks, tick{v, Number(v)})
		}
	case s.Log:
		ticks = logTicks(s.span, count)
	default:
		ticks = linearTicks(s.span, count)
	}
	shown := s.widened(1e-9)
	return slices.DeleteFunc(ticks, func(t tick) bool {
		v := s.flat(t.value)
		return !(shown.low <= v && v <= shown.high)
	})
}

// equalise grows the range of one scale until a unit is as long on both.
func equalise(x, y *scale) {
	unit := max(x.length()/float64(x.size), y.length()/float64(y.size))
	for _, s := range []*scale{x, y} {
		half := unit * float64(s.size) / 2
		s.span = span{s.middle() - half, s.middle() + half}
	}
}
