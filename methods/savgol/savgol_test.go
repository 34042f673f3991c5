package savgol

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

// Savitzky and Golay's quadratic weights for five points are (-3, 12, 17, 12, -3)/35.
func TestClassicWeights(t *testing.T) {
	impulse, got := make([]float64, 15), make([]float64, 15)
	impulse[7] = 35
	smooth(got, impulse, 5, 2)
	if want := []float64{0, -3, 12, 17, 12, -3, 0}; !floats.EqualApprox(got[4:11], want, 1e-12) {
		t.Errorf("got %v, want %v", got[4:11], want)
	}
}

func TestKeepsPolynomialsToTheEnds(t *testing.T) {
	y, got := make([]float64, 1500), make([]float64, 1500)
	for i := range y {
		y[i] = math.Pow(float64(i)/750-0.9, maxOrder)
	}
	smooth(got, y, 1001, maxOrder)
	if !floats.EqualApprox(got, y, 1e-10) {
		t.Errorf("a polynomial moved by %g", floats.Distance(got, y, math.Inf(1)))
	}
}

func TestTraceIsTheSumOfOwnWeights(t *testing.T) {
	const n = 30
	var want, got float64
	out := make([]float64, n)
	for i := range n {
		impulse := make([]float64, n)
		impulse[i] = 1
		got = smooth(out, impulse, 11, 3)
		want += out[i]
	}
	if math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRefusesUnusableWindows(t *testing.T) {
	for want, m := range map[string]Method{"no middle sample": {10, 2}, "at least 7": {5, 4}} {
		if _, err := m.Denoise(t.Context(), signal.New(50, "x")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", m, err, want)
		}
	}
}

func TestAutoTriesTheOrdersThatItsHelpNames(t *testing.T) {
	p, err := New().Params().Find("order")
	if o := New().orders(); err != nil || !strings.HasSuffix(p.Doc, fmt.Sprintf("%d, %d, %d and %d", o[0], o[1], o[2], o[3])) {
		t.Errorf("it tries %v, and says %q; error %v", o, p.Doc, err)
	}
}

func TestWindowsAreCutToFit(t *testing.T) {
	for _, c := range []struct {
		n, window int
		low, high float64
	}{{2500, 0, 5, 1001}, {100, 0, 5, 99}, {2500, 2001, 2001, 2001}, {101, 2001, 101, 101}, {4, 7, 5, 3}} {
		if low, high := (&Method{window: c.window}).windows(2, c.n); low != c.low || high != c.high {
			t.Errorf("%+v: got %v to %v", c, low, high)
		}
	}
}
