package geometry

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
	"flowtopo/signal"
)

// frame is the coordinates in which one ellipsoid is the unit ball. Contact scales are the same in every frame.
type frame struct {
	w      []float64 // the inverse of its factor
	origin []float64
	unit   float64 // the relative error of a product on the way there
}

// givenFrame leaves the coordinates as they are, to the last bit.
func givenFrame(d int) frame {
	identity := make([]float64, triangle(d))
	for r := range d {
		identity[triangle(r)+r] = 1
	}
	return frame{w: identity, origin: make([]float64, d)}
}

// usualFrame is that of the mean shape, at the median size. Delay vectors keep near a few of their axes, so shapes are
// far rounder in it.
func usualFrame(x signal.Signal, factors []factor) (_ frame, ok bool) {
	const most = 64
	d, count := x.Dim(), min(len(factors), most)
	mean, shape, sizes := make([]float64, d*d), make([]float64, triangle(d)), make([]float64, count)
	for k := range sizes {
		l := factors[dsp.Stratified(k, count, len(factors))].l
		sizes[k] = floats.Dot(l, l)
		expand(shape, l, d)
		for r := range d {
			floats.AddScaled(mean[r*d:][:r+1], 1/sizes[k], shape[triangle(r):triangle(r+1)])
		}
	}
	size := dsp.Median(sizes)
	floats.Scale(size/float64(count), mean)
	usual, ok := factorise(mean, d)
	return frame{usual.w, x.At(dsp.Stratified(max(slices.Index(sizes, size), 0), count, len(factors))), doubleLimits.unit}, ok
}

// framed is an ellipsoid in a frame.
type framed struct {
	centre, shape []float64
	// condition is the trace of the shape's inverse, once the shape is scaled to a unit diagonal. It bounds how much an
	// error in the entries can grow in a quadratic form (Demmel 1989).
	condition float64
	extreme   float64 // the greatest of the variances along the axes, and of their inverses
	slip      float64 // the most by which rounding has moved a point of the ellipsoid, in its own radii

	l, w, offset, reach []float64
}

func newFramed(d int) *framed {
	vector, lower := func() []float64 { return make([]float64, d) }, func() []float64 { return make([]float64, triangle(d)) }
	return &framed{centre: vector(), shape: lower(), l: lower(), w: lower(), offset: vector(), reach: vector()}
}

// set moves an ellipsoid into a frame.
func (e *framed) set(in frame, centre []float64, f factor) {
	d := len(centre)
	multiply(e.l, in.w, f.l, d)
	expand(e.shape, e.l, d)
	invert(e.w, e.l, d)
	e.condition, e.extreme = 0, 0
	lost := 0.0
	for r := range d {
		own := f.l[triangle(r):triangle(r+1)]
		e.offset[r] = centre[r] - in.origin[r]
		e.reach[r] = math.Abs(e.offset[r]) + math.Sqrt(floats.Dot(own, own))
		sum, terms := 0.0, 0.0
		for c, weight := range in.w[triangle(r):triangle(r+1)] {
			sum, terms = sum+weight*e.offset[c], terms+math.Abs(weight)*e.reach[c]
			e.condition += e.w[triangle(r)+c] * e.w[triangle(r)+c] * e.shape[triangle(c)+c]
		}
		variance := e.shape[triangle(r)+r]
		e.centre[r], e.extreme, lost = sum, max(e.extreme, variance, 1/variance), lost+terms*terms
	}
	e.slip = float64(d) * in.unit * math.Sqrt(lost) * math.Sqrt(floats.Dot(e.w, e.w))
}

// multiply sets product to a·b. All three are lower triangles.
func multiply(product, a, b []float64, d int) {
	clear(product)
	for r := range d {
		row := product[triangle(r):triangle(r+1)]
		for k, factor := range a[triangle(r):triangle(r+1)] {
			for c, entry := range b[triangle(k):triangle(k+1)] {
				row[c] += factor * entry
			}
		}
	}
}

// expand sets shape to the lower triangle of L·Lᵀ.
func expand(shape, l []float64, d int) {
	for r := range d {
		row := l[triangle(r):triangle(r+1)]
		for c := range row {
			sum := 0.0
			for k, entry := range l[triangle(c):triangle(c+1)] {
				sum += row[k] * entry
			}
			shape[triangle(r)+c] = sum
		}
	}
}
