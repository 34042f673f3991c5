package geometry

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

func TestFinishRaisesOnlyTheAxesBelowTheFloor(t *testing.T) {
	for floor, thin := range map[float64]float64{0.5: 0.5, 0: 25e-13} { // with no floor, 1e-13 of the trace
		needle, origin := NewEllipsoid(2), []float64{0, 0}
		needle.Add(1, origin, []float64{3, 4})
		needle.Finish(floor)
		along, across := needle.SquaredReach(origin, []float64{3, 4}), needle.SquaredReach(origin, []float64{-0.8, 0.6})
		if !near(along, 1, 1e-9) || !near(across, 1/thin, 0.01) || needle.Radius < 5 {
			t.Errorf("floor %g: the squared reach is %g along and %g across, and the radius %g", floor, along, across, needle.Radius)
		}
	}
}

func TestLeastVarianceFollowsTheUnits(t *testing.T) {
	for spread, want := range map[float64]float64{1e-100: 1e-212, 2: 4e-12, 0: 1e-12} {
		x := signal.Signal{Channels: []string{"x"}, Values: []float64{-spread, spread}}
		if got := LeastVariance(x); !near(got, want, 1e-9) {
			t.Errorf("with a spread of %g: got %g, want %g", spread, got, want)
		}
	}
}

func TestAnUntrustedSampleHasNoPartInAShape(t *testing.T) {
	x := signal.Signal{Channels: []string{"x", "y"}, Values: []float64{2, 0, 0, 1, 0, 0, 100, 100}}
	flow, shape := NewFlow(x, nearest.New(x, 4), 0, 2), NewEllipsoid(2)
	flow.Trust = []float64{1, 2, 1, 0}
	if flow.Fit(2, shape); !floats.EqualApprox(shape.Sigma, []float64{1, 0, 0, 0.5}, 1e-14) {
		t.Errorf("got %v", shape.Sigma)
	}
}

func TestRaisedSourcesKeepTheirWord(t *testing.T) {
	for _, d := range []int{2, 5} { // the bounds are exact in two dimensions only
		source, err := sourceOf(ellipsoids(seeded(d), 80, d, 10, 10, 1))
		if err != nil {
			t.Fatal(err)
		}
		checkSource(t, "raised", Raised(source, func(scale float64, e persistence.Edge) float64 {
			return max(10*scale, float64(e.V))
		}))
	}
}
