package spline

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"flowtopo/methods/internal/autotune"
	"flowtopo/signal"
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

func TestAGivenLambdaIsUsedAtOrderTwo(t *testing.T) {
	x, want := signal.New(60, "x"), make([]float64, 60)
	for i := range x.Values {
		x.Values[i] = math.Sin(float64(i) / 3)
	}
	smooth(want, x.Values, 50, 2)
	got, err := (&Method{lambda: 50}).Denoise(t.Context(), x)
	if err != nil || !floats.EqualApprox(got.Signal.Values, want, 1e-9) {
		t.Errorf("chose %v; error %v", got.Notes.Choices, err)
	}
}

func TestTooFewSamplesAreLeftWithAWarning(t *testing.T) {
	x := signal.Signal{Channels: []string{"x"}, Values: []float64{1, 5, 2}}
	got, err := (&Method{order: 3}).Denoise(t.Context(), x)
	if err != nil || !floats.Equal(got.Signal.Values, x.Values) || len(got.Notes.Warnings) != 1 {
		t.Errorf("got %v, warnings %q, error %v", got.Signal.Values, got.Notes.Warnings, err)
	}
}

func TestTheLeastSmoothingKeepsTheHighestFrequency(t *testing.T) {
	y, got := slices.Repeat([]float64{1, -1}, 30), make([]float64, 60)
	low, _ := New().widths(2, len(y))
	if smooth(got, y, lambdaOf(autotune.Setting{Order: 2, Width: low}), 2); !floats.EqualApprox(got, y, 0.01) {
		t.Errorf("it moved by %g", floats.Distance(got, y, math.Inf(1)))
	}
}
