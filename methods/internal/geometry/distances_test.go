package geometry

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestDistances(t *testing.T) {
	for _, c := range []struct{ n, d int }{{0, 2}, {1, 2}, {2, 1}, {37, 3}, {70, 19}, {1100, 2}} {
		x := gaussianCloud(seeded(c.n), c.n, c.d)
		edges, err := Distances(t.Context(), x, 0.5)
		if err != nil {
			t.Fatal(err)
		}
		for i := range c.n {
			for j, got := range edges.Row(i) {
				if want := floats.Distance(x.At(i), x.At(j), 2) / 2; !near(got, want, 1e-14) {
					t.Fatalf("%v, samples %d and %d: got %v, want %v", c, i, j, got, want)
				}
			}
		}
	}
}

func TestDistanceKernelsAgree(t *testing.T) {
	same := func(a, b float64) bool { return near(a, b, 1e-15) } // some compilers fuse the portable products
	for d := 1; d < 9; d++ {
		const n = 3 * tileWidth
		point, tiles := normals(seeded(d), d), normals(seeded(-d), n*d)
		got, want := make([]float64, n), make([]float64, n)
		squaredDistances(got, point, tiles)
		squaredDistancesPortable(want, point, tiles)
		scaledRoots(got[:n-d], got, 0.3)
		scaledRootsPortable(want[:n-d], want, 0.3)
		if !slices.EqualFunc(got, want, same) {
			t.Errorf("%d-D: got %v, want %v", d, got, want)
		}
	}
}

func BenchmarkDistances(b *testing.B) {
	const n = 3500
	for _, d := range []int{2, 3, 16} {
		x := gaussianCloud(seeded(1), n, d)
		b.Run(fmt.Sprint(d, "-D"), perPair(n*(n-1)/2, func() { _, _ = Distances(b.Context(), x, 1) }))
	}
}

func BenchmarkDistanceRow(b *testing.B) {
	const n = 1024
	point, tiles, row := normals(seeded(1), 3), normals(seeded(2), 3*n), make([]float64, n)
	b.Run("3-D", perPair(n, func() { squaredDistances(row, point, tiles); scaledRoots(row, row, 1) }))
	b.Run("3-D portable", perPair(n, func() { squaredDistancesPortable(row, point, tiles); scaledRootsPortable(row, row, 1) }))
}
