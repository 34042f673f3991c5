package geometry_test

import (
	"math"
	"slices"
	"testing"

	"flowtopo/internal/fixture"
	"flowtopo/methods"
	"flowtopo/methods/ellipsoid"
	"flowtopo/methods/fermat"
	"flowtopo/methods/rips"
)

// The files hold every H1 bar longer than 1e-9 of its death, from NumPy, SciPy and GUDHI.
func TestReferenceBars(t *testing.T) {
	e, r, f := ellipsoid.New(), rips.New(), fermat.New()
	e.K, e.Tau = 20, 7
	e.Embed, r.Embed, f.Embed = methods.NoEmbedding, methods.NoEmbedding, methods.NoEmbedding
	for _, name := range []string{"chirp_clean", "chirp_20db", "hamiltonian_noisy", "loop_3d"} {
		for label, filtration := range map[string]methods.Filtration{"ellipsoid": e, "rips": r, "fermat": f} {
			t.Run(name+"/"+label, func(t *testing.T) {
				space, err := filtration.Build(t.Context(), fixture.Reference(t, name+".csv"))
				if err != nil {
					t.Fatal(err)
				}
				loop, err := methods.FindLoop(t.Context(), space)
				if err != nil {
					t.Fatal(err)
				}
				var got []float64
				for _, bar := range loop.Diagram.H1 {
					if bar.Length() > 1e-9*bar.Death {
						got = append(got, bar.Birth, bar.Death)
					}
				}
				want := fixture.Reference(t, name+".h1."+label+".csv").Values
				if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*b }) {
					t.Errorf("births and deaths are\n%v, want\n%v", got, want)
				}
			})
		}
	}
}
