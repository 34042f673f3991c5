package spline

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// hat returns the smoother's matrix, (I + λDᵀD)⁻¹, by dense algebra.
func hat(t *testing.T, n int, lambda float64, order int) *mat.Dense {
	identity := mat.NewDiagDense(n, nil)
	for i := range n {
		identity.SetDiag(i, 1)
	}
	d := mat.DenseCopyOf(identity)
	for rows := n; rows > n-order; rows-- {
		var next mat.Dense
		next.Sub(d.Slice(1, rows, 0, n), d.Slice(0, rows-1, 0, n))
		d = &next
	}
	var h mat.Dense
	h.Mul(d.T(), d)
	h.Scale(lambda, &h)
	h.Add(&h, identity)
	if err := h.Inverse(&h); err != nil {
		t.Fatal(err)
	}
	return &h
}

func TestMatchesDenseAlgebra(t *testing.T) {
	const n = 60
	random := rand.New(rand.NewPCG(1, 1))
	y, got := make([]float64, n), make([]float64, n)
	for i := range y {
		y[i] = random.NormFloat64()
	}
	for order := 1; order <= maxOrder; order++ {
		for _, lambda := range []float64{1e-3, 1, 1e4} {
			h := hat(t, n, lambda, order)
			var want mat.VecDense
			want.MulVec(h, mat.NewVecDense(n, y))
			if smooth(got, y, lambda, order); !floats.EqualApprox(got, want.RawVector().Data, 1e-7) {
				t.Errorf("order %d, λ %g: the solution differs", order, lambda)
			}
			if got, want := trace(n, lambda, order), mat.Trace(h); math.Abs(got-want) > 1 {
				t.Errorf("order %d, λ %g: trace %.3f, want %.3f", order, lambda, got, want)
			}
		}
	}
}

func TestStaysExactAtTheLargestLambda(t *testing.T) {
	y, got := make([]float64, 20000), make([]float64, 20000)
	for i := range y {
		y[i] = math.Pow(float64(i)/1e4-1, 3)
	}
	if smooth(got, y, maxLambda, 4); !floats.EqualApprox(got, y, 1e-3) {
		t.Errorf("a cubic, which has no penalty, moved by %g", floats.Distance(got, y, math.Inf(1)))
	}
}
