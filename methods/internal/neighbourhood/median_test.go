package neighbourhood

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

func sumOfDistances(at []float64, x signal.Signal) (sum float64) {
	for i := range x.Len() {
		sum += floats.Distance(at, x.At(i), 2)
	}
	return sum
}

func medianOf(x signal.Signal) []float64 {
	all := make([]int, x.Len())
	for i := range all {
		all[i] = i
	}
	into := make([]float64, x.Dim())
	Median(into, x, all)
	return into
}

func TestMedianOfKnownShapes(t *testing.T) {
	for _, c := range []struct {
		name         string
		points, want []float64
	}{
		{"one point", []float64{3, 4}, []float64{3, 4}},
		{"points on a line", []float64{0, 0, 1, 1, 50, 50}, []float64{1, 1}},
		{"a majority at one place", []float64{2, 2, 2, 2, 2, 2, 9, 0, 0, 9}, []float64{2, 2}},
		{"a corner of over 120°", []float64{0, 0, 5, 1, -5, 1}, []float64{0, 0}},
		{"Fermat's point", []float64{-1, 0, 1, 0, 0, 7}, []float64{0, 1 / math.Sqrt(3)}},
		{"the mean is a sample but not the median", []float64{0, 0, 1, 0, 1, 0, 1, 0, -3, 0}, []float64{1, 0}},
	} {
		got := medianOf(signal.Signal{Channels: []string{"x", "y"}, Values: c.points})
		if !floats.EqualApprox(got, c.want, 1e-7) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

// The sum of distances is convex, so a point that no nearby point or sample improves on is the median.
func TestNothingImprovesOnTheMedian(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 2000 {
		x := signal.New(1+random.IntN(12), []string{"x", "y", "z"}[:1+trial%3]...)
		for at := range x.Values {
			if x.Values[at] = 2 * random.NormFloat64(); trial%2 == 0 {
				x.Values[at] = math.Round(x.Values[at])
			}
		}
		got := medianOf(x)
		least := sumOfDistances(got, x)
		for probe := range x.Len() + 20 {
			other := make([]float64, x.Dim())
			for c := range other {
				other[c] = got[c] + 1e-3*random.NormFloat64()
			}
			if probe < x.Len() {
				other = x.At(probe)
			}
			if sum := sumOfDistances(other, x); sum < least*(1-1e-9) {
				t.Fatalf("%v: %v gives %v, but %v gives %v", x.Values, got, least, other, sum)
			}
		}
	}
}
