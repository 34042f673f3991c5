package pairwise

import (
	"math"
	"slices"
	"testing"

	"flowtopo/internal/fixture"
	"flowtopo/methods/persistence"
)

func TestReferenceBars(t *testing.T) {
	for _, name := range []string{"chirp_clean", "chirp_20db", "hamiltonian_noisy", "loop_3d"} {
		x := fixture.Reference(t, name+".csv")
		for filtration, build := range map[string]func() (*persistence.Edges, error){
			"rips":   func() (*persistence.Edges, error) { return Distances(t.Context(), x, 0.5) },
			"fermat": func() (*persistence.Edges, error) { return Fermat(t.Context(), x, 2) },
		} {
			t.Run(name+"/"+filtration, func(t *testing.T) {
				edges, err := build()
				if err != nil {
					t.Fatal(err)
				}
				diagram, err := persistence.Compute(t.Context(), edges, persistence.Options{})
				if err != nil {
					t.Fatal(err)
				}
				got := slices.DeleteFunc(diagram.H1, func(b persistence.Bar) bool { return b.Length() <= 1e-9*b.Death })
				want := fixture.Reference(t, name+".h1."+filtration+".csv")
				if len(got) != want.Len() {
					t.Fatalf("%d bars, want %d", len(got), want.Len())
				}
				for i, bar := range got {
					if !near(bar.Birth, want.At(i)[0], 1e-9) || !near(bar.Death, want.At(i)[1], 1e-9) {
						t.Errorf("bar %d is %v, want %v", i, bar, want.At(i))
					}
				}
			})
		}
	}
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func TestContactByHand(t *testing.T) {
	for _, c := range []struct {
		name    string
		v, a, b []float64
		want    float64
	}{
		{"unit balls meet half way", []float64{3, 4}, []float64{1, 0, 0, 1}, []float64{1, 0, 0, 1}, 2.5},
		{"semi-axes of 2 along v", []float64{1, 0}, []float64{4, 0, 0, 1}, []float64{4, 0, 0, 1}, 0.25},
		{"intervals", []float64{-10}, []float64{4}, []float64{9}, 2},
		{"a tip meets a side", []float64{0, 8}, []float64{1, 0, 0, 9}, []float64{25, 0, 0, 1}, 2},
		{"one centre", []float64{0, 0}, []float64{2, 1, 1, 2}, []float64{1, 0, 0, 1}, 0},
	} {
		if got := Contact(c.v, c.a, c.b); !near(got, c.want, 1e-14) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
