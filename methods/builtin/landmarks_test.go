package builtin_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/methods/persistence"
	"flowtopo/param"
	"flowtopo/signal"
)

// noisyKnot goes seven times round a loop in three dimensions, with a few far outliers if asked.
func noisyKnot(n int, noise float64, outliers int) signal.Signal {
	x, random := signal.New(n, "x", "y", "z"), rand.New(rand.NewPCG(3, 4))
	for i := range n {
		angle := 2 * math.Pi * 7.1 * float64(i) / float64(n)
		for c, value := range []float64{math.Cos(angle), math.Sin(2*angle) / 2, math.Sin(angle) / 3} {
			x.At(i)[c] = value + noise*random.NormFloat64()
		}
	}
	for range outliers {
		x.At(random.IntN(n))[random.IntN(3)] += 5 + 5*random.Float64()
	}
	return x
}

// matchWithin reports whether each bar of from that is longer than twice the bound has its own partner in to, with
// both ends within the bound. If that holds both ways, so does the bottleneck distance (Mendelsohn and Dulmage 1958).
func matchWithin(from, to []persistence.Bar, bound float64) bool {
	partner := slices.Repeat([]int{-1}, len(to))
	var augment func(i int, seen []bool) bool
	augment = func(i int, seen []bool) bool {
		for j, bar := range to {
			// Two endless bars differ by NaN, which is not above the bound.
			if seen[j] || math.Abs(bar.Birth-from[i].Birth) > bound || math.Abs(bar.Death-from[i].Death) > bound {
				continue
			}
			if seen[j] = true; partner[j] < 0 || augment(partner[j], seen) {
				partner[j] = i
				return true
			}
		}
		return false
	}
	for i, bar := range from {
		if bar.Length() > 2*bound && !augment(i, make([]bool, len(to))) {
			return false
		}
	}
	return true
}

func diagramOf(t *testing.T, space methods.Space, samples []int) persistence.Diagram {
	t.Helper()
	source, err := methods.SourceOf(t.Context(), space, samples)
	if err != nil {
		t.Fatal(err)
	}
	diagram, err := persistence.ComputeFrom(t.Context(), source, persistence.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return diagram
}

func checkBound(t *testing.T, filtration string, x signal.Signal) {
	method, err := builtin.Registry().New(filtration, param.Setting{Name: "embed", Value: "none"})
	if err != nil {
		t.Fatal(err)
	}
	space, err := method.(methods.Filtration).Build(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	exact := diagramOf(t, space, methods.AllSamples(space))
	for _, count := range []int{100, 600} {
		chosen, err := methods.ChooseLandmarks(t.Context(), space, count)
		if err != nil || len(chosen.Samples) != count || chosen.Proved != (filtration == "rips") {
			t.Fatalf("%d of %d landmarks, proved %v: %v", len(chosen.Samples), count, chosen.Proved, err)
		}
		got := diagramOf(t, space, chosen.Samples)
		for dim, bars := range [][2][]persistence.Bar{{exact.H0, got.H0}, {exact.H1, got.H1}} {
			if !matchWithin(bars[0], bars[1], chosen.Bound) || !matchWithin(bars[1], bars[0], chosen.Bound) {
				t.Errorf("%d landmarks: H%d is not within %.4g; its longest bar is %v, and exactly %v",
					count, dim, chosen.Bound, bars[1][0], bars[0][0])
			}
		}
		if count == 600 && !(exact.H1[0].Length() > 2*chosen.Bound) {
			t.Errorf("a bound of %.4g says nothing of the loop %v", chosen.Bound, exact.H1[0])
		}
	}
}

func TestLandmarksStayWithinTheirBoundOfTheExactDiagram(t *testing.T) {
	for name, x := range map[string]signal.Signal{
		"clean": noisyKnot(3000, 0.002, 0), "noisy": noisyKnot(3000, 0.02, 0), "outliers": noisyKnot(3000, 0.01, 10),
	} {
		for _, filtration := range []string{"rips", "ellipsoid"} {
			t.Run(name+"/"+filtration, func(t *testing.T) { checkBound(t, filtration, x) })
		}
	}
}

// Where a recording was cut, the ellipsoids on either side reach across the loop, and so end it early.
func TestTheEndsOfAJumpInTimeAreLandmarks(t *testing.T) {
	const cut, lost = 1500, 200
	x := noisyKnot(2800, 0.002, 0)
	x.Values = slices.Delete(x.Values, cut*x.Dim(), (cut+lost)*x.Dim())
	space, err := newMethod[methods.Filtration](t, "ellipsoid", "embed=none").Build(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	chosen, err := methods.ChooseLandmarks(t.Context(), space, 40)
	if err != nil || !slices.Contains(chosen.Samples, cut-1) || !slices.Contains(chosen.Samples, cut) {
		t.Errorf("the landmarks are %v; error %v", chosen.Samples, err)
	}
}
