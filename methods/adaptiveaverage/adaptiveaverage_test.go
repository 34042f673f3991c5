package adaptiveaverage

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

// Only a window of half the period leaves 2/π of a sine, so the amplitude shows that the window follows.
func TestWindowFollowsThePeriod(t *testing.T) {
	x := signal.New(4000, "x")
	phase := 0.0
	for i := range x.Values {
		period := 80.0
		if i >= 2000 {
			period = 30
		}
		phase += 2 * math.Pi / period
		x.Values[i] = math.Sin(phase)
	}
	got, err := New().Denoise(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	for _, from := range []int{500, 2500} {
		if amplitude := floats.Max(got.Signal.Values[from : from+1000]); math.Abs(amplitude-2/math.Pi) > 0.03 {
			t.Errorf("the amplitude from sample %d is %.3f, want 2/π", from, amplitude)
		}
	}
}
