package geometry

import (
	"math"
	"math/big"

	"gonum.org/v1/gonum/mat"
)

// goldenSection narrows (low, high) round the least value of a function with one dip, until stop accepts a value.
func goldenSection(low, high float64, steps int, f func(float64) float64, stop func(float64) bool) float64 {
	a, b := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	fa, fb := f(a), f(b)
	for ; steps > 0 && !stop(min(fa, fb)); steps-- {
		if fa < fb {
			high, b, fb = b, a, fa
			a = high - (high-low)/math.Phi
			fa = f(a)
		} else {
			low, a, fa = a, b, fb
			b = low + (high-low)/math.Phi
			fb = f(b)
		}
	}
	return min(fa, fb)
}

// intersect is the paper's Algorithm 1 for one pair, with A = Σ⁻¹/ε² as its definition of the ellipsoids needs:
// they meet if K(S) = 1 - vᵀ(A⁻¹/(1-S) + B⁻¹/S)⁻¹v is nowhere negative.
func intersect(v, shapeA, shapeB []float64, scale float64) bool {
	d := len(v)
	offset, sum := mat.NewVecDense(d, v), make([]float64, d*d)
	k := func(s float64) float64 {
		for i := range sum {
			sum[i] = scale * scale * (shapeA[i]/(1-s) + shapeB[i]/s)
		}
		var solved mat.VecDense
		if err := solved.SolveVec(mat.NewDense(d, d, sum), offset); err != nil {
			panic(err)
		}
		return 1 - mat.Dot(offset, &solved)
	}
	return goldenSection(0, 1, 40, k, func(value float64) bool { return value < 0 }) >= 0
}

// preciseContact evaluates the definition by Gaussian elimination with 256-bit numbers.
func preciseContact(v, shapeA, shapeB []float64) float64 {
	d := len(v)
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(256).SetFloat64(x) }
	negated := func(logT float64) float64 {
		t, spare := math.Exp(logT), number(0)
		rows := make([][]*big.Float, d+1) // the lower triangle of [A+tB v; vᵀ 0], whose last pivot is -vᵀ(A+tB)⁻¹v
		for i := range d {
			for j := range i + 1 {
				entry := number(shapeB[i*d+j])
				rows[i] = append(rows[i], entry.Add(entry.Mul(entry, number(t)), number(shapeA[i*d+j])))
			}
			rows[d] = append(rows[d], number(v[i]))
		}
		rows[d] = append(rows[d], number(0))
		for k := range d {
			for i := k + 1; i <= d; i++ {
				ratio := number(0).Quo(rows[i][k], rows[k][k])
				for j := k + 1; j <= i; j++ {
					rows[i][j].Sub(rows[i][j], spare.Mul(ratio, rows[j][k]))
				}
			}
		}
		pivot, _ := rows[d][d].Float64()
		return pivot * t / (1 + t)
	}
	return math.Sqrt(-goldenSection(-30, 30, 40, negated, func(float64) bool { return false }))
}
