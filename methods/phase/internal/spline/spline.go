// Package spline fits a smooth curve in time to weighted observations, choosing its stiffness from the data.
//
// The curve is a P-spline (Eilers and Marx 1996): cubic B-splines on even knots, with a penalty on the differences of
// their coefficients. The penalty's order and weight maximise the marginal likelihood. The cost is linear in the
// number of samples.
package spline

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

const (
	band = 4 // B-splines that overlap at a sample

	// The penalty's weight, in decades above the mean weight of a knot's observations. Past the upper end the
	// normal equations would lose the observations to rounding.
	loosest, stiffest = -3.0, 11.0
)

// differences holds the stencil of each order of difference.
var differences = [band][]float64{1: {-1, 1}, 2: {1, -2, 1}, 3: {-1, 3, -3, 1}}

// Curve is a cubic spline over the samples of a signal.
type Curve struct {
	n       int
	spacing float64 // samples between knots
	coef    []float64
	orders  []int

	penalty penalty // the last one chosen; of order 0 before the first step
}

type penalty struct {
	order   int
	decades float64
}

// Near returns a curve that follows values, with knots about spacing samples apart. Steps will penalise its
// differences of one of the given orders, from 1 to 3.
func Near(values []float64, spacing float64, orders ...int) *Curve {
	n := len(values)
	spans := max(int(float64(n)/spacing), 2)
	c := &Curve{n: n, spacing: float64(n) / float64(spans), coef: make([]float64, spans+band-1), orders: orders}
	for k := range spans + 1 {
		t := float64(k) * c.spacing
		i := min(int(t), n-2)
		c.coef[k+1] = values[i] + (t-float64(i))*(values[i+1]-values[i])
	}
	c.coef[0] = 2*c.coef[1] - c.coef[2]
	c.coef[spans+2] = 2*c.coef[spans+1] - c.coef[spans]
	return c
}

// basis returns the first B-spline that covers sample i, and the values there of it and the next three.
func (c *Curve) basis(i int) (int, [band]float64) {
	t := float64(i) / c.spacing
	k := int(t)
	u := t - float64(k)
	v := 1 - u
	const sixth = 1.0 / 6
	return k, [band]float64{v * v * v * sixth, 4*sixth - u*u*(1-u/2), 4*sixth - v*v*(1-v/2), u * u * u * sixth}
}

// Values writes the curve's value at each sample to dst.
func (c *Curve) Values(dst []float64) {
	for i := range c.n {
		k, b := c.basis(i)
		dst[i] = b[0]*c.coef[k] + b[1]*c.coef[k+1] + b[2]*c.coef[k+2] + b[3]*c.coef[k+3]
	}
}

// Step moves the curve towards observations that lie pull[i]/weight[i] above it, with variance 1/weight[i]. It
// returns the price of the new curve's freedom, in units of -2 log likelihood.
func (c *Curve) Step(weight, pull []float64) float64 {
	s := c.normalEquations(weight, pull)
	if !(s.unit > 0) {
		return 0
	}
	best := solution{cost: math.Inf(1)}
	try := func(p penalty) {
		if p.decades < loosest || p.decades > stiffest {
			return
		}
		if got := s.solve(c.coef, p); got.cost < best.cost {
			best = got
			best.step = slices.Clone(got.step)
		}
	}
	// A search from the last choice alone can stall, but it is all that a long curve has time for.
	const longCurve = 2000
	if c.penalty.order == 0 || len(c.coef) < longCurve {
		for _, order := range c.orders {
			for decades := loosest; decades <= stiffest; decades += 2 {
				try(penalty{order, decades})
			}
		}
	} else {
		try(c.penalty)
	}
	if best.step == nil {
		return 0
	}
	for _, stride := range []float64{1, -1, 0.5, -0.5} {
		try(penalty{best.order, best.decades + stride})
	}
	c.penalty = best.penalty
	floats.Add(c.coef, best.step)
	return best.price
}

// system holds the normal equations of a step, and room to solve them.
type system struct {
	gram, pull   []float64 // gram is the upper band, row by row
	unit         float64   // the mean weight of a knot's observations
	factor, step []float64
}

func (c *Curve) normalEquations(weight, pull []float64) system {
	knots := len(c.coef)
	s := system{
		gram: make([]float64, knots*band), pull: make([]float64, knots), unit: floats.Sum(weight) / float64(knots),
		factor: make([]float64, knots*band), step: make([]float64, knots),
	}
	for i, w := range weight {
		k, b := c.basis(i)
		gram := s.gram[k*band : (k+band)*band]
		for p := range band {
			s.pull[k+p] += b[p] * pull[i]
			for q := p; q < band; q++ {
				gram[p*band+q-p] += w * b[p] * b[q]
			}
		}
	}
	return s
}

type solution struct {
	penalty
	step        []float64
	cost, price float64
}

// solve finds the step, not the new coefficients, which can be large enough to drown it in rounding.
func (s system) solve(coef []float64, p penalty) solution {
	stencil, lambda := differences[p.order], s.unit*math.Pow(10, p.decades)
	rows := len(coef) - p.order
	copy(s.factor, s.gram)
	copy(s.step, s.pull)
	for k := range rows {
		rough := difference(stencil, coef[k:])
		for a, u := range stencil {
			s.step[k+a] -= lambda * u * rough
			for b, v := range stencil[a:] {
				s.factor[(k+a)*band+b] += lambda * u * v
			}
		}
	}
	normal := blas64.SymmetricBand{Uplo: blas.Upper, N: len(coef), K: band - 1, Stride: band, Data: s.factor}
	factor, ok := lapack64.Pbtrf(normal)
	if !ok {
		return solution{cost: math.Inf(1)}
	}
	lapack64.Pbtrs(factor, blas64.General{Rows: len(coef), Cols: 1, Stride: 1, Data: s.step})

	price, misfit := -float64(rows)*math.Log(lambda), 0.0
	for k, step := range s.step {
		price += 2 * math.Log(s.factor[k*band])
		misfit += step * (s.gram[k*band]*step - 2*s.pull[k])
		for q := 1; q < band && k+q < len(coef); q++ {
			misfit += 2 * step * s.gram[k*band+q] * s.step[k+q]
		}
		if k < rows {
			rough := difference(stencil, coef[k:]) + difference(stencil, s.step[k:])
			price += lambda * rough * rough
		}
	}
	return solution{penalty: p, step: s.step, cost: misfit + price, price: price}
}

func difference(stencil, values []float64) float64 {
	sum := 0.0
	for a, u := range stencil {
		sum += u * (values[a] - values[0])
	}
	return sum
}
