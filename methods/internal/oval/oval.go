// Package oval holds the shape of one sample's neighbourhood, and fits it to the flow.
package oval

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Oval is the ellipsoid {v : vᵀΣ⁻¹v ≤ 1}.
type Oval struct {
	Dim    int
	Sigma  []float64 // Σ, row by row
	Radius float64   // at least the longest half-axis; set by Finish
	whiten []float64 // the inverse of Σ's Cholesky factor, so that vᵀΣ⁻¹v = |whiten·v|²
	factor []float64
}

// New returns an oval whose Σ is zero, to be filled in and finished.
func New(dim int) *Oval {
	size := dim * dim
	memory := make([]float64, 3*size)
	return &Oval{Dim: dim, Sigma: memory[:size:size], whiten: memory[size : 2*size], factor: memory[2*size:]}
}

// Add adds weight·(point-centre)(point-centre)ᵀ to Σ's lower triangle.
func (o *Oval) Add(weight float64, centre, point []float64) {
	for r := range o.Dim {
		scaled := weight * (point[r] - centre[r])
		for c := range r + 1 {
			o.Sigma[r*o.Dim+c] += scaled * (point[c] - centre[c])
		}
	}
}

// Finish raises Σ's eigenvalues to floor, completes it from its lower triangle, and readies the oval for queries.
func (o *Oval) Finish(floor float64) {
	d, trace := o.Dim, 0.0
	for r := range d {
		trace += o.Sigma[r*d+r]
	}
	const leastShare = 1e-13 // of the trace: a smaller eigenvalue would be rounding error
	floor = max(floor, leastShare*trace)
	if !o.factorise(floor) { // the cheap way to learn that no eigenvalue is below floor
		o.raise(floor)
	}
	o.mirror()
	o.factorise(0)
	o.invertFactor()
	o.Radius = math.Sqrt(trace + float64(d)*floor)
}

// factorise computes the Cholesky factor of Σ - shift·I, and reports whether there is one. It is written out
// because gonum's takes many times longer at these sizes.
func (o *Oval) factorise(shift float64) bool {
	d := o.Dim
	for r := range d {
		for c := range r + 1 {
			sum := o.Sigma[r*d+c]
			for k := range c {
				sum -= o.factor[r*d+k] * o.factor[c*d+k]
			}
			switch {
			case c < r:
				o.factor[r*d+c] = sum / o.factor[c*d+c]
			case sum > shift:
				o.factor[r*d+r] = math.Sqrt(sum - shift)
			default:
				return false
			}
		}
	}
	return true
}

func (o *Oval) invertFactor() {
	d := o.Dim
	for r := range d {
		o.whiten[r*d+r] = 1 / o.factor[r*d+r]
		for c := range r {
			sum := 0.0
			for k := c; k < r; k++ {
				sum -= o.factor[r*d+k] * o.whiten[k*d+c]
			}
			o.whiten[r*d+c] = sum / o.factor[r*d+r]
		}
	}
}

func (o *Oval) mirror() {
	for r := range o.Dim {
		for c := range r {
			o.Sigma[c*o.Dim+r] = o.Sigma[r*o.Dim+c]
		}
	}
}

func (o *Oval) raise(floor float64) {
	values, axes := o.Axes()
	origin := make([]float64, o.Dim)
	for k, value := range values {
		if value < floor {
			o.Add(floor-value, origin, mat.Col(nil, k, axes))
		}
	}
}

// Axes returns Σ's eigenvalues in rising order, and its eigenvectors as columns.
func (o *Oval) Axes() ([]float64, *mat.Dense) {
	o.mirror()
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(o.Dim, o.Sigma), true) // always converges on finite values
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	return eigen.Values(nil), &axes
}

// SquaredReach returns vᵀΣ⁻¹v for v = point - centre: the square of the scale at which the oval takes point in.
func (o *Oval) SquaredReach(centre, point []float64) float64 {
	w := o.whiten
	switch o.Dim {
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
	for r := range o.Dim {
		sum := 0.0
		for c, weight := range w[r*o.Dim : r*o.Dim+r+1] {
			sum += weight * (point[c] - centre[c])
		}
		total += sum * sum
	}
	return total
}
