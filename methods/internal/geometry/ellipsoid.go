package geometry

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Ellipsoid is the set {v : vᵀΣ⁻¹v ≤ 1}.
type Ellipsoid struct {
	Dim    int
	Sigma  []float64 // Σ, row by row
	Radius float64   // at least the longest half-axis; set by Finish
	whiten []float64 // the inverse of Σ's Cholesky factor, so that vᵀΣ⁻¹v = |whiten·v|²
	factor []float64
}

// NewEllipsoid returns an ellipsoid whose Σ is zero, to be filled in and finished.
func NewEllipsoid(dim int) *Ellipsoid {
	size := dim * dim
	memory := make([]float64, 3*size)
	return &Ellipsoid{Dim: dim, Sigma: memory[:size:size], whiten: memory[size : 2*size], factor: memory[2*size:]}
}

// Add adds weight·(point-centre)(point-centre)ᵀ to Σ's lower triangle.
func (e *Ellipsoid) Add(weight float64, centre, point []float64) {
	for r := range e.Dim {
		scaled := weight * (point[r] - centre[r])
		for c := range r + 1 {
			e.Sigma[r*e.Dim+c] += scaled * (point[c] - centre[c])
		}
	}
}

// Finish raises Σ's eigenvalues to floor, completes it from its lower triangle, and readies the ellipsoid for queries.
func (e *Ellipsoid) Finish(floor float64) {
	d, trace := e.Dim, 0.0
	for r := range d {
		trace += e.Sigma[r*d+r]
	}
	const leastShare = 1e-13 // of the trace: a smaller eigenvalue would be rounding error
	floor = max(floor, leastShare*trace)
	if !e.factorise(floor) { // the cheap way to learn that no eigenvalue is below floor
		e.raise(floor)
	}
	e.mirror()
	e.factorise(0)
	e.invertFactor()
	e.Radius = math.Sqrt(trace + float64(d)*floor)
}

// factorise computes the Cholesky factor of Σ - shift·I, and reports whether there is one. It is written out
// because gonum's takes many times longer at these sizes.
func (e *Ellipsoid) factorise(shift float64) bool {
	d := e.Dim
	for r := range d {
		for c := range r + 1 {
			sum := e.Sigma[r*d+c]
			for k := range c {
				sum -= e.factor[r*d+k] * e.factor[c*d+k]
			}
			switch {
			case c < r:
				e.factor[r*d+c] = sum / e.factor[c*d+c]
			case sum > shift:
				e.factor[r*d+r] = math.Sqrt(sum - shift)
			default:
				return false
			}
		}
	}
	return true
}

func (e *Ellipsoid) invertFactor() {
	d := e.Dim
	for r := range d {
		e.whiten[r*d+r] = 1 / e.factor[r*d+r]
		for c := range r {
			sum := 0.0
			for k := c; k < r; k++ {
				sum -= e.factor[r*d+k] * e.whiten[k*d+c]
			}
			e.whiten[r*d+c] = sum / e.factor[r*d+r]
		}
	}
}

func (e *Ellipsoid) mirror() {
	for r := range e.Dim {
		for c := range r {
			e.Sigma[c*e.Dim+r] = e.Sigma[r*e.Dim+c]
		}
	}
}

func (e *Ellipsoid) raise(floor float64) {
	values, axes := e.Axes()
	origin := make([]float64, e.Dim)
	for k, value := range values {
		if value < floor {
			e.Add(floor-value, origin, mat.Col(nil, k, axes))
		}
	}
}

// Axes returns Σ's eigenvalues in rising order, and its eigenvectors as columns.
func (e *Ellipsoid) Axes() ([]float64, *mat.Dense) {
	e.mirror()
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(e.Dim, e.Sigma), true) // always converges on finite values
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	return eigen.Values(nil), &axes
}

// SquaredReach returns vᵀΣ⁻¹v for v = point - centre: the square of the scale at which the ellipsoid takes point in.
func (e *Ellipsoid) SquaredReach(centre, point []float64) float64 {
	w := e.whiten
	switch e.Dim {
	case 2:
		x, y := point[0]-centre[0], point[1]-centre[1]
		a, b := w[0]*x, w[2]*x+w[3]*y
		return a*a + b*b
	case 3:
		x, y, z := point[0]-centre[0], point[1]-centre[1], point[2]-centre[2]
		a, b, c := w[0]*x, w[3]*x+w[4]*y, w[6]*x+w[7]*y+w[8]*z
		return a*a + b*b + c*c
	}
	total := 0.0
	for r := range e.Dim {
		sum := 0.0
		for c, weight := range w[r*e.Dim : r*e.Dim+r+1] {
			sum += weight * (point[c] - centre[c])
		}
		total += sum * sum
	}
	return total
}

// Round makes a finished ellipsoid the ball of its size, whose squared radius is the mean of its squared half-axes.
func (e *Ellipsoid) Round() {
	mean := mat.NewSymDense(e.Dim, e.Sigma).Trace() / float64(e.Dim)
	clear(e.Sigma)
	for r := range e.Dim {
		e.Sigma[r*e.Dim+r] = mean
	}
	e.Finish(0)
}

// Planar is an ellipse or a disc about a point. Its reach is short enough to be inlined into a loop.
type Planar struct{ x, y, xx, yx, yy float64 }

// Planar returns an ellipsoid of two dimensions about a centre.
func (e *Ellipsoid) Planar(centre []float64) Planar {
	return Planar{centre[0], centre[1], e.whiten[0], e.whiten[2], e.whiten[3]}
}

// Disc returns the disc of a radius about a centre.
func Disc(centre []float64, radius float64) Planar {
	return Planar{centre[0], centre[1], 1 / radius, 0, 1 / radius}
}

// SquaredReach is [Ellipsoid.SquaredReach] for the point (x, y).
func (p *Planar) SquaredReach(x, y float64) float64 {
	x, y = x-p.x, y-p.y
	a, b := p.xx*x, p.yx*x+p.yy*y
	return a*a + b*b
}
