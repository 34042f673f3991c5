package geometry

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// factor is a shape Σ = L·Lᵀ as its Cholesky factor L and the inverse W of that, both lower triangles, row after
// row. Their condition number is the ellipsoid's axis ratio, where that of Σ is its square.
type factor struct {
	l, w []float64
	size float64 // about the longest axis times the shortest
}

// triangle returns the number of entries in a lower triangle of d rows, which is also where row d starts.
func triangle(d int) int { return d * (d + 1) / 2 }

// factorise returns false if the d×d shape is not positive definite. It reads the lower triangle. It works in twice
// the usual precision, because the short axes of a thin ellipsoid are what is left after cancellation.
func factorise(shape []float64, d int) (factor, bool) {
	size := triangle(d)
	memory := make([]float64, 2*size)
	f := factor{l: memory[:size], w: memory[size:]}
	lost := f.w // what rounding took from each entry of l, until w is due
	for i := range d {
		row, rowLost := f.l[triangle(i):][:i+1], lost[triangle(i):][:i+1]
		for j := range row {
			other, otherLost := f.l[triangle(j):][:j+1], lost[triangle(j):][:j+1]
			rest := wide{hi: shape[i*d+j]}
			for k := range j {
				rest = rest.minusProduct(wide{row[k], rowLost[k]}, wide{other[k], otherLost[k]})
			}
			switch rest = exactSum(rest.hi, rest.lo); {
			case j < i:
				rest = rest.over(wide{other[j], otherLost[j]})
			case rest.hi > 0 && rest.hi <= math.MaxFloat64:
				rest = rest.sqrt()
			default:
				return factor{}, false
			}
			row[j], rowLost[j] = rest.hi, rest.lo
		}
	}
	invert(f.w, f.l, d)
	f.size = floats.Norm(f.l, math.Inf(1)) / floats.Norm(f.w, math.Inf(1))
	return f, true
}

// invert sets w to the inverse of the lower triangle l, by forward substitution.
func invert(w, l []float64, d int) {
	for i := range d {
		row, factors := w[triangle(i):][:i+1], l[triangle(i):][:i+1]
		clear(row)
		for k, factor := range factors[:i] {
			for j, entry := range w[triangle(k):][:k+1] {
				row[j] -= factor * entry
			}
		}
		row[i] = 1
		for j := range row {
			row[j] /= factors[i]
		}
	}
}

// wide is a double-double number, hi + lo, of about 32 digits (Dekker 1971).
type wide struct{ hi, lo float64 }

// exactSum returns a + b without rounding.
func exactSum(a, b float64) wide {
	sum := a + b
	fromB := sum - a
	return wide{sum, (a - (sum - fromB)) + (b - fromB)}
}

// minusProduct returns x - a·b. It lets the errors gather in lo (Ogita, Rump and Oishi 2005), so hi may be far off.
func (x wide) minusProduct(a, b wide) wide {
	product := float64(a.hi * b.hi) // the conversion keeps the compiler from fusing it into the next sum
	lost := math.FMA(a.hi, b.hi, -product) + a.hi*b.lo + a.lo*b.hi
	sum := exactSum(x.hi, -product)
	return wide{sum.hi, sum.lo - lost + x.lo}
}

func (x wide) rounded() float64 { return x.hi + x.lo }

func (x wide) over(y wide) wide {
	quotient := x.hi / y.hi
	return exactSum(quotient, x.minusProduct(wide{hi: quotient}, y).rounded()/y.hi)
}

func (x wide) sqrt() wide {
	root := wide{hi: math.Sqrt(x.hi)}
	return exactSum(root.hi, x.minusProduct(root, root).rounded()/(2*root.hi))
}
