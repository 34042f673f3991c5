package geometry

import (
	"math"

	"flowtopo/signal"
)

// shapes holds the ellipsoids as brackets read them: a pack of samples at a time.
type shapes[T float] struct {
	precision[T]
	d         int
	centres   []float64 // in full, since an offset is what is left after cancellation
	triangles []T
	roundings []T // for each sample: a bound on the relative error of a quadratic form in its shape, or in the inverse
}

// bounder is a bracket of either precision.
type bounder interface {
	bounds(low, high []float64, first, v int)
}

// quickestShapes returns what makes brackets. float32 halves their work, but its margins leave more edges in doubt between
// two levels, and each of those needs its scale. Noise makes shapes round enough for it; a clean curve may not.
func quickestShapes(x signal.Signal, factors []factor) func() bounder {
	const mostInDoubt = 0.05 // the two take as long at 0.05 in 4 dimensions, and at 0.13 in 16
	if usual, ok := usualFrame(x, factors); ok && vectors {
		if s := newShapes(single(), usual, x, factors); s.inDoubt() < mostInDoubt {
			return s.newBounder
		}
	}
	return newShapes(double(), givenFrame(x.Dim()), x, factors).newBounder
}

func (s *shapes[T]) newBounder() bounder { return s.newBracket() }

// inDoubt estimates the share of edges that rounding alone leaves between two levels.
func (s *shapes[T]) inDoubt() (share float64) {
	const levelWidth = 0.01 // relative to the scale
	for _, rounding := range s.roundings {
		share += min(float64(rounding)/levelWidth, 1) / float64(len(s.roundings))
	}
	return share
}

func newShapes[T float](p precision[T], in frame, x signal.Signal, factors []factor) *shapes[T] {
	d, width := x.Dim(), widthOf[T]()
	n := roundUp(len(factors), width)
	s := &shapes[T]{precision: p, d: d, centres: aligned[float64](n * d), roundings: make([]T, n)}
	s.triangles = aligned[T](n*triangle(d) + d*width) // the assembly reads a row too many
	e := newFramed(d)
	for i := range n {
		if i < len(factors) {
			e.set(in, x.At(i), factors[i])
		}
		centre, shape := s.at(i)
		for r, value := range e.centre {
			centre[r*width] = value
		}
		for k, entry := range e.shape {
			shape[k*width] = T(entry)
		}
		s.roundings[i] = p.roundingOf(e)
	}
	return s
}

// roundingOf takes rounding errors to fall at random, as they do, and not all one way. In 36 million trials in 4 to 64
// dimensions, none came to 5 units times the condition.
func (l *limits[T]) roundingOf(e *framed) T {
	units := float64(max(len(e.centre), 20))
	// Both ellipsoids slip, and h errs by twice as much as the scale.
	leastScale := math.Sqrt(float64(l.leastH) * float64(l.leastGuess))
	rounding := units*float64(l.unit)*e.condition + 4*e.slip/leastScale
	if !(e.extreme < float64(l.widestVariance) && rounding < 1) {
		return l.infinity
	}
	return T(rounding)
}

// at returns a sample's centre and the lower triangle of its shape. Their entries lie a pack apart.
func (s *shapes[T]) at(i int) (centre []float64, shape []T) {
	lane := i % widthOf[T]()
	return s.centres[(i-lane)*s.d+lane:], s.triangles[(i-lane)*triangle(s.d)+lane:]
}
