package geometry

import (
	"slices"
	"testing"

	"flowtopo/methods/internal/nearest"
)

func TestScatterIsThePortableOne(t *testing.T) {
	for d := 1; d <= 9; d++ {
		x := gaussianCloud(seeded(d), 30, d)
		s := scatter{x.Values, x.At(29), normals(seeded(-d), 6), []int{3, 0, 29, 7, 8, 21}}
		for corner := range 9 {
			if top, left := corner/3*lanes, corner%3*lanes; max(top, left) < d {
				var got, want block
				s.sum(&got, top, left)
				if s.sumPortable(&want, top, left); got != want {
					t.Errorf("%d-D, from %d and %d: got %v, want %v", d, top, left, got, want)
				}
			}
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
