package dsp

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestQuantileMatchesSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 300; n++ {
		values := make([]float64, n)
		for i := range values {
			values[i] = float64(random.IntN(1+n%40)-n%7) / 3 // with ties
		}
		before, sorted := slices.Clone(values), slices.Sorted(slices.Values(values))
		for _, p := range []float64{0, 0.1, 0.5, 0.75, 1} {
			if got, want := Quantile(p, values), stat.Quantile(p, stat.Empirical, sorted, nil); got != want {
				t.Fatalf("the %g-quantile of %v is %g, want %g", p, values, got, want)
			}
		}
		if !slices.Equal(values, before) {
			t.Fatal("the values were reordered")
		}
	}
}
