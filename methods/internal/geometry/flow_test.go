package geometry

import (
	"slices"
	"testing"

	"flowtopo/methods/internal/nearest"
)

func TestOuterProductsAreThePortableOnes(t *testing.T) {
	for stride := lanes; stride < 9; stride++ {
		a, b := normals(seeded(stride), 200), normals(seeded(-stride), 200)
		var got, want block
		outerProducts(&got, a, b, 21, stride)
		if outerProductsPortable(&want, a, b, 21, stride); got != want {
			t.Errorf("at a stride of %d: got %v, want %v", stride, got, want)
		}
	}
}

func TestFitIsTheWeightedSecondMomentOfTheSupport(t *testing.T) {
	for d := 1; d <= 13; d++ {
		x := gaussianCloud(seeded(d), 60, d)
		flow := NewFlow(x, nearest.New(x, x.Len()), 20, 7)
		if d%2 == 0 {
			for j := range x.Len() {
				flow.Trust = append(flow.Trust, 1/float64(1+j%5))
			}
		}
		for _, i := range []int{0, 30, 59} {
			got, want, total := NewEllipsoid(d), NewEllipsoid(d), 0.0
			temporal, spatial := flow.Support(i)
			for _, j := range slices.Compact(slices.Sorted(slices.Values(append(temporal, spatial...)))) {
				weight := 1.0
				if flow.Trust != nil {
					weight = flow.Trust[j]
				}
				want.Add(weight, x.At(i), x.At(j))
				total += weight
			}
			want.mirror()
			flow.Fit(i, got)
			if !slices.EqualFunc(got.Sigma, want.Sigma, func(a, b float64) bool { return near(a*total, b, 1e-10) }) {
				t.Errorf("%d-D, sample %d: got %v, want %v over %v", d, i, got.Sigma, want.Sigma, total)
			}
		}
	}
}
