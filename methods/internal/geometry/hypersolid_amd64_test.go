//go:build !purego

package geometry

import (
	"slices"
	"testing"
)

// The other tests use the widest registers that there are.
func TestBothWidthsGiveTheSameBits(t *testing.T) {
	if !vectors || !hasAVX512 {
		t.Skip("this processor has no AVX-512")
	}
	defer func(before packKernels) { widest = before }(widest)
	for seed, d := range []int{4, 5, 8, 16} {
		x, shapes := ellipsoids(seeded(seed), 70, d, []float64{3, 3e5}[seed%2], 10, 1)
		copy(x.At(69), x.At(3))
		measure := func(kernels packKernels) (all []float64) {
			widest = kernels
			source, _ := sourceOf(x, shapes)
			factors := source.(*hypersolids).factors
			for _, b := range []bounder{
				newShapes(single(), givenFrame(d), x, factors).newBracket(),
				newShapes(double(), givenFrame(d), x, factors).newBracket(),
			} {
				for v := 1; v < x.Len(); v++ {
					low, high, scales := make([]float64, v), make([]float64, v), make([]float64, v)
					b.bounds(low, high, 0, v)
					exactRow(source, scales, 0, v)
					all = slices.Concat(all, low, high, scales)
				}
			}
			return all
		}
		if !slices.Equal(measure(avx2), measure(avx512)) {
			t.Errorf("%d-D: the bounds or the scales differ", d)
		}
	}
}
