package geometry

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// factor is a shape Σ = L·Lᵀ as its Cholesky factor L and the inverse W of that, both lower triangular and
// row-major. Their condition number is the ellipsoid's axis ratio, where that of Σ is its square.
type factor struct {
	l, w []float64
	size float64 // about the longest axis times the shortest
}

// factorise returns false if the d×d shape is not positive definite. It reads the lower triangle. It works in twice
// the usual precision, because the short axes of a thin ellipsoid are what is left after cancellation.
func factorise(shape []float64, d int) (factor, bool) {
	l := make([]wide, d*d)
	f := factor{l: make([]float64, d*d), w: make([]float64, d*d)}
	for i := range d {
		for j := range i + 1 {
			rest := wide{hi: shape[i*d+j]}
			for k := range j {
				rest = rest.minusProduct(l[i*d+k], l[j*d+k])
			}
			switch {
			case j < i:
				l[i*d+j] = rest.over(l[j*d+j])
			case rest.hi > 0 && rest.hi <= math.MaxFloat64:
				l[i*d+i] = rest.sqrt()
			default:
				return factor{}, false
			}
			f.l[i*d+j] = l[i*d+j].hi
		}
	}
	for i := range d {
		f.w[i*d+i] = 1 / f.l[i*d+i]
		for j := range i {
			sum := 0.0
			for k := j; k < i; k++ {
				sum += f.l[i*d+k] * f.w[k*d+j]
			}
			f.w[i*d+j] = -sum / f.l[i*d+i]
		}
	}
	f.size = floats.Norm(f.l, math.Inf(1)) / floats.Norm(f.w, math.Inf(1))
	return f, true
}

// wide is a double-double number, hi + lo, of about 32 digits (Dekker 1971).
type wide struct{ hi, lo float64 }

// exactSum returns a + b without rounding.
func exactSum(a, b float64) wide {
	sum := a + b
	fromB := sum - a
	return wide{sum, (a - (sum - fromB)) + (b - fromB)}
}

// minusProduct returns x - a·b.
func (x wide) minusProduct(a, b wide) wide {
	product := float64(a.hi * b.hi) // the conversion keeps the compiler from fusing it into the next sum
	lost := math.FMA(a.hi, b.hi, -product) + a.hi*b.lo + a.lo*b.hi
	sum := exactSum(x.hi, -product)
	return exactSum(sum.hi, sum.lo+x.lo-lost)
}

func (x wide) over(y wide) wide {
	quotient := x.hi / y.hi
	return exactSum(quotient, x.minusProduct(wide{hi: quotient}, y).hi/y.hi)
}

func (x wide) sqrt() wide {
	root := wide{hi: math.Sqrt(x.hi)}
	return exactSum(root.hi, x.minusProduct(root, root).hi/(2*root.hi))
}
