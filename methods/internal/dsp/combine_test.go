package dsp

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCombineGivesThePlainSumsAndStaysWithinThem(t *testing.T) {
	random, values := rand.New(rand.NewPCG(1, 1)), make([]float64, 400)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	for n := range 50 {
		for _, stride := range []int{1, n} {
			weights, want := values[390:][:n%7], append(make([]float64, n), 9)
			for i := range n {
				for j, weight := range weights {
					want[i] += float64(weight * values[j*stride+i])
				}
			}
			for _, form := range []func(sums, weights, values []float64, stride int){Combine, combinePortable} {
				got := slices.Repeat([]float64{9}, n+1)
				if form(got[:n], weights, values, stride); !slices.Equal(got, want) {
					t.Fatalf("%d weights at a stride of %d: got %v, want %v", len(weights), stride, got, want)
				}
			}
		}
	}
}
