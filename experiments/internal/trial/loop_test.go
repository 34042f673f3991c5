package trial

import (
	"math"
	"testing"

	"flowtopo/methods"
	"flowtopo/methods/rips"
	"flowtopo/signal"
)

func TestWindingTellsTheCycleFromAnotherHole(t *testing.T) {
	ring, method := signal.New(40, "x", "y"), rips.New()
	round, toAndFro := make([]float64, ring.Len()), make([]float64, ring.Len())
	for i := range round {
		round[i] = 2 * math.Pi * float64(i) / float64(ring.Len())
		ring.At(i)[0], ring.At(i)[1] = math.Sincos(round[i])
		toAndFro[i] = math.Sin(round[i])
	}
	method.Embed = methods.NoEmbedding
	space, err := method.Build(t.Context(), ring)
	if err != nil {
		t.Fatal(err)
	}
	loop, err := FindLoop(t.Context(), space)
	if err != nil {
		t.Fatal(err)
	}
	if once, never := winding(loop, round), winding(loop, toAndFro); once != 1 || never != 0 {
		t.Errorf("got %g and %g turns, want 1 and 0", once, never)
	}
}
