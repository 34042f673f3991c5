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

func TestMedianTakesTheLowerOfTwo(t *testing.T) {
	if even, none := Median([]float64{9, 1, 4, 2}), Median(nil); even != 2 || none != 0 {
		t.Errorf("got %g, and %g of nothing", even, none)
	}
}

// With the greatest value first and the others in order, every pivot for the least is the worst one.
func TestSelectPartitionsEvenWithUnluckyPivots(t *testing.T) {
	const n = 500
	for k := range n {
		values := make([]float64, n)
		for i := range values {
			values[i] = float64((i + n - 1) % n)
		}
		if got := Select(values, k); got != float64(k) || slices.Max(values[:k+1]) != got || slices.Min(values[k:]) != got {
			t.Fatalf("got %g at %d, or the others lie on the wrong side", got, k)
		}
	}
}
