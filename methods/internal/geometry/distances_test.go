package geometry

import (
	"fmt"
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

func BenchmarkDistances(b *testing.B) {
	const n = 3500
	for _, d := range []int{2, 3, 16} {
		x := gaussianCloud(seeded(1), n, d)
		b.Run(fmt.Sprint(d, "-D"), perPair(n*(n-1)/2, func() { _, _ = Distances(b.Context(), x, 1) }))
	}
}
