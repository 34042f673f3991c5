package builtin_test

import (
	"testing"

	"flowtopo/internal/fixture"
	"flowtopo/methods"
	"flowtopo/methods/persistence"
)

// A space that embeds another and replaces only Edges would inherit a Source with the other's scales.
func TestEverySourceGivesTheStoredScales(t *testing.T) {
	x := fixture.Reference(t, "loop_3d.csv")
	eachMethod(t, func(t *testing.T, method methods.Method) {
		filtration, ok := method.(methods.Filtration)
		if !ok {
			return
		}
		space, err := filtration.Build(t.Context(), x)
		if err != nil {
			t.Fatal(err)
		}
		samples := methods.AllSamples(space)[50:150]
		stored, err := space.Edges(t.Context(), samples)
		if err != nil {
			t.Fatal(err)
		}
		source, err := methods.SourceOf(t.Context(), space, samples)
		if err != nil {
			t.Fatal(err)
		}
		for v := range samples {
			low, high, scale := make([]float64, v), make([]float64, v), make([]float64, 1)
			if source.Bounds(low, high, 0, v) {
				high = low
			}
			for u, want := range stored.Row(v) {
				if source.Scales(scale, []persistence.Edge{{U: u, V: v}}); scale[0] != want || low[u] > want || high[u] < want {
					t.Fatalf("edge %d-%d is stored as %v, and streamed as %v within [%v, %v]", u, v, want, scale[0], low[u], high[u])
				}
			}
		}
	})
}
