package loop

import (
	"errors"
	"math"
	"testing"

	"flowtopo/methods/persistence"
)

func edgesOf(n int, scale func(u, v int) float64) *persistence.Edges {
	edges := persistence.NewEdges(n)
	for v := range n {
		for u := range v {
			edges.Row(v)[u] = scale(u, v)
		}
	}
	return edges
}

// The trajectory goes round five times and its own edges come first, so the sweep's cocycle winds with it.
func TestCircularCoordinateOfAWindingTrajectoryIsItsAngle(t *testing.T) {
	const n, perTurn = 150, 30.2
	edges := edgesOf(n, func(u, v int) float64 {
		chord := math.Abs(math.Sin(math.Pi * float64(v-u) / perTurn))
		if v-u == 1 {
			return chord
		}
		return chord + 0.2
	})
	diagram, err := persistence.Compute(t.Context(), edges, persistence.Options{})
	if err != nil {
		t.Fatal(err)
	}
	angles, err := circularCoordinate(t.Context(), edges, diagram.H1[0])
	if err != nil {
		t.Fatal(err)
	}
	unwrap(angles)
	for v, angle := range angles {
		if got, want := math.Abs(angle-angles[0]), float64(v)/perTurn; math.Abs(got-want) > 0.02 {
			t.Fatalf("vertex %d has gone %.3f turns, and should have gone %.3f", v, got, want)
		}
	}
}

// The loop of a projective plane exists modulo 2, but twice it is a boundary, so it has no integer cocycle.
func TestAProjectivePlaneHasNoCircularCoordinate(t *testing.T) {
	const n = 120
	direction := func(v int) [3]float64 { // spread evenly over half a sphere
		z := (float64(v) + 0.5) / n
		sin, cos := math.Sincos(2 * math.Pi * math.Phi * float64(v))
		return [3]float64{math.Sqrt(1-z*z) * cos, math.Sqrt(1-z*z) * sin, z}
	}
	edges := edgesOf(n, func(u, v int) float64 {
		a, b := direction(u), direction(v)
		return math.Acos(math.Abs(a[0]*b[0] + a[1]*b[1] + a[2]*b[2]))
	})
	diagram, err := persistence.Compute(t.Context(), edges, persistence.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := circularCoordinate(t.Context(), edges, diagram.H1[0]); !errors.Is(err, errTwisted) {
		t.Errorf("got %v", err)
	}
}
