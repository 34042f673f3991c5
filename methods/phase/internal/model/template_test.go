package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestRegressionOnAGridMatchesPlainLeastSquares(t *testing.T) {
	const n, harmonics = 600, 3
	random := rand.New(rand.NewPCG(1, 1))
	phase, size, y := make([]float64, n), make([]float64, n), make([]float64, n)
	design := mat.NewDense(n, 1+2*harmonics, nil)
	for i := range n {
		phase[i], size[i] = math.Pow(float64(i)/n, 2)*9, 0.5+random.Float64()
		row := design.RawRowView(i)
		row[0] = 1
		waves(row[1:], phase[i])
		floats.Scale(size[i], row)
		y[i] = floats.Dot(row, []float64{0.3, 1, -2, 0.5, 0.7, -1, 0.4}) + 0.1*random.NormFloat64()
	}
	var coefficients, want mat.VecDense
	if err := coefficients.SolveVec(design, mat.NewVecDense(n, y)); err != nil {
		t.Fatal(err)
	}
	want.MulVec(design, &coefficients)

	template := newRegression(phase, size, slices.Repeat([]float64{1}, n), 20).fit(y)
	if template.Harmonics != harmonics {
		t.Fatalf("the order is %d", template.Harmonics)
	}
	for i := range n {
		if value, _ := template.At(phase[i]); math.Abs(size[i]*value-want.AtVec(i)) > 2e-3 {
			t.Fatalf("sample %d is fitted as %g, and should be %g", i, size[i]*value, want.AtVec(i))
		}
	}
}

func TestReparametrisingRemovesAWobbleThatEveryCycleShares(t *testing.T) {
	const n = 1000
	even := func(i int) float64 { return float64(i)/100 + math.Pow(float64(i)/n, 2)*10 }
	m := &Model{Phase: make([]float64, n)}
	for i := range m.Phase {
		m.Phase[i] = even(i) + 0.04*math.Sin(2*math.Pi*even(i))
	}
	m.reparametrise(8)
	for i, phase := range m.Phase {
		if math.Abs(phase-even(i)) > 2e-3 {
			t.Fatalf("sample %d has phase %g, and should have %g", i, phase, even(i))
		}
	}
}
