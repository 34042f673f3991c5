package pairwise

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
	// maxSteps is never reached with finite input: bisection alone would settle in about 20.
	maxSteps = 100
)

// search looks for the t of the maximum by Newton's method, within a bracket that every step narrows.
type search struct{ t, low, high float64 }

func newSearch(guess float64) search { return search{t: guess, high: math.Inf(1)} }

// advance takes the slope m at t and its derivative by log t, moves t, and reports whether it has settled.
// The step is on the square root of t·m/(1-m), which makes it exact when v lies along a common axis of the shapes.
func (s *search) advance(m, bend float64) bool {
	rise, fall := 1-m, s.t*m
	spread := m * rise
	balance := math.Sqrt(rise * fall)
	step := 2 * spread * (max(rise, fall) - balance) / (balance * (spread + bend))
	if !(step >= 0 && step < 1e4) { // far out on a plateau, rounding swamps the derivative
		step = 1e4
	}
	if rise > fall {
		s.low, s.t = s.t, s.t*(1+step)
	} else {
		s.high, s.t = s.t, s.t/(1+step)
	}
	if step < settled {
		return true
	}
	// A step across most of the bracket may be one of a pair that undo each other.
	if width := s.high / s.low; (1+step)*(1+step) > width {
		s.t = s.low * math.Sqrt(width)
		return width < 1+settled*settled
	}
	return false
}
