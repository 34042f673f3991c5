package geometry

import "math"

// With t = s/(1-s), the squared contact scale of shapes A and B at offset v is
//
//	max over t > 0 of  t/(1+t) · h(t),     h(t) = vᵀ(A + tB)⁻¹v.
//
// The slope m = -d log h / d log t lies between 0 and 1, and the one maximum is where t·m = 1-m.

const (
	// settled is the relative step after which t is final. The error left in t is about the square of the step,
	// and that in the maximum is the square of that again.
	settled = 1e-3
	// longestStride bounds the factor by which one step changes t, for a plateau on which Newton's is endless.
	longestStride = 16
	// maxSteps is never reached with finite input.
	maxSteps = 100
)

// search looks for the t of the maximum by Newton's method, within a bracket that every step narrows.
type search struct{ t, low, high float64 }

func newSearch(guess float64) search { return search{t: guess, high: math.Inf(1)} }

// advance takes the slope m at t and its derivative by log t, moves t, and reports whether it has settled.
// It is Newton's step for log(t·m/(1-m)) against log t, with the logarithm and the exponential replaced by
// their first Padé approximants.
func (s *search) advance(m, bend float64) bool {
	rise, fall := 1-m, s.t*m
	spread := m * rise
	level, gap := (spread+bend)*(rise+fall), math.Abs(spread*(rise-fall))
	stride := (level + gap) / (level - gap)
	if !(stride >= 1 && stride < longestStride) {
		stride = longestStride
	}
	// A step across most of the bracket may be one of a pair that undo each other, so it stops half way.
	if rise > fall {
		s.low, s.t = s.t, min(s.t*stride, halfWay(s.t, s.high))
	} else {
		s.high, s.t = s.t, max(s.t/stride, halfWay(s.t, s.low))
	}
	return stride < 1+settled || s.high < s.low*(1+settled*settled)
}

// halfWay is within 6% of the geometric mean, and is finite and positive even if b is 0 or +Inf.
func halfWay(a, b float64) float64 {
	return math.Float64frombits((math.Float64bits(a) + math.Float64bits(b)) / 2)
}
