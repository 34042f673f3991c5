package persistence

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

// A cycle on which a closed cocycle sums to 1 bounds nothing, so each vouches for the other.
func TestCyclesAndCocyclesRepresentTheirBars(t *testing.T) {
	checked := 0
	for _, in := range inputs {
		e := in.make(seeded(3), 45)
		bars := mustCompute(t, e, 0).H1
		for _, bar := range bars[:min(len(bars), 6)] {
			scale := math.Nextafter(bar.Death, 0)
			support, err := Cocycle(t.Context(), e, bar, scale)
			if err != nil {
				t.Fatal(err)
			}
			odd := map[edgeIndex]bool{}
			for _, edge := range support {
				odd[indexOf(edge.U, edge.V)] = true
			}
			checkClosed(t, e, odd, scale)

			cycle, sum := Cycle(e, bar), false
			for k, u := range cycle {
				p := indexOf(u, cycle[(k+1)%len(cycle)])
				if e.filteredEdge(p).scale > bar.Birth {
					t.Errorf("%s: the cycle of %v has the later edge %v", in.name, bar, p.edge())
				}
				sum = sum != odd[p]
			}
			if distinct := slices.Compact(slices.Sorted(slices.Values(cycle))); !sum || len(distinct) != len(cycle) {
				t.Errorf("%s: %v is not a simple cycle that the cocycle of %v detects", in.name, cycle, bar)
			}
			checked++
		}
	}
	if checked < 40 {
		t.Errorf("only %d bars were checked", checked)
	}
}

func checkClosed(t *testing.T, e *Edges, odd map[edgeIndex]bool, scale float64) {
	t.Helper()
	for w := range e.Len() {
		for v := range w {
			for u := range v {
				if max(e.At(u, v), e.At(v, w), e.At(u, w)) <= scale && odd[indexOf(u, v)] != odd[indexOf(v, w)] != odd[indexOf(u, w)] {
					t.Fatalf("the cocycle is odd on the triangle %d, %d, %d", u, v, w)
				}
			}
		}
	}
}

// Vertices 0 and 1 are joined last. Between them lie a long way with few vertices, and a short way with more.
func TestACycleTakesTheShortestWayRound(t *testing.T) {
	scales := map[Edge]float64{{0, 1}: 9, {0, 2}: 5, {2, 3}: 5, {1, 3}: 5, {0, 4}: 1, {4, 5}: 1, {5, 6}: 1, {1, 6}: 1}
	e := fill(7, func(u, v int) float64 { return cmp.Or(scales[Edge{u, v}], 20) })
	bars := mustCompute(t, e, 10).H1
	last := bars[len(bars)-1]
	if cycle := Cycle(e, last); last.Birth != 9 || !slices.Equal(slices.Sorted(slices.Values(cycle)), []int{0, 1, 4, 5, 6}) {
		t.Errorf("the loop that is born at %g is %v", last.Birth, cycle)
	}
}

func TestABarThatIsBornAtTheThresholdHasACocycle(t *testing.T) {
	square := fill(4, func(u, v int) float64 { return float64(2 - (u+v)%2) })
	bars := mustCompute(t, square, 1).H1
	if support, err := Cocycle(t.Context(), square, bars[0], 1); err != nil || len(support) != 1 || square.At(2, 2) != 0 {
		t.Errorf("got %v and %v", support, err)
	}
}

func TestForeignBarsAreRefused(t *testing.T) {
	e := cloud(2, noisyLoop)(seeded(1), 60)
	d := mustCompute(t, e, 0)
	if _, err := Cocycle(t.Context(), e, d.H1[0], d.H1[0].Death); err == nil {
		t.Error("a cocycle was given at its bar's death")
	}
	if _, err := Cocycle(t.Context(), e, d.H0[1], 0); err == nil || Cycle(e, d.H0[1]) != nil {
		t.Error("a component was taken for a loop")
	}
	if cycle := Cycle(e, Bar{BirthEdge: d.H0[1].DeathEdge}); cycle != nil {
		t.Errorf("an edge that joins two components closes %v", cycle)
	}
}

func farthestFirst(x signal.Signal, count int) []int {
	taken, gaps := []int{0}, slices.Repeat([]float64{math.Inf(1)}, x.Len())
	for len(taken) < count {
		for i := range gaps {
			gaps[i] = min(gaps[i], distance(x.At(i), x.At(taken[len(taken)-1])))
		}
		taken = append(taken, floats.MaxIdx(gaps))
	}
	return taken
}

func TestOutliersDoNotUseUpTheLandmarks(t *testing.T) {
	x, random := signal.New(20_000, "x", "y"), seeded(1)
	for i := range x.Len() {
		if noisyLoop(random, float64(i)/200, x.At(i)); i%50 == 7 {
			x.At(i)[0], x.At(i)[1] = 1000*random.NormFloat64(), 1000*random.NormFloat64()
		}
	}
	samples, _, err := Landmarks(t.Context(), x, 200)
	if onLoop := slices.DeleteFunc(samples, func(i int) bool { return i%50 == 7 }); err != nil || len(onLoop) < 80 {
		t.Errorf("with 400 outliers, %d of 200 landmarks are on the loop; error %v", len(onLoop), err)
	}
}

func TestLandmarksCoverThePoints(t *testing.T) {
	x, random := signal.New(40_000, "x", "y"), seeded(1)
	for i := range x.Len() {
		noisyLoop(random, random.Float64(), x.At(i))
	}
	samples, cover, err := Landmarks(t.Context(), x, 30)
	if err != nil || len(samples) != 30 || !slices.IsSorted(samples) {
		t.Fatalf("got %v, %v", samples, err)
	}
	widest := 0.0
	for i := range x.Len() {
		gap := math.Inf(1)
		for _, j := range samples {
			if j != i {
				gap = min(gap, floats.Distance(x.At(i), x.At(j), 2))
			}
		}
		if !slices.Contains(samples, i) {
			widest = max(widest, gap)
		}
	}
	if math.Abs(widest-cover) > 1e-12 {
		t.Errorf("the cover is %v, want %v", cover, widest)
	}

	part := x.Slice(0, 3000)
	if got, _, _ := farthestPoints(t.Context(), part, []int{0}, 200); !slices.Equal(got, farthestFirst(part, 200)) {
		t.Errorf("the traversal is not the plain one: %v", got)
	}

	if samples, _, err := Landmarks(t.Context(), x, 0); samples != nil || err != nil {
		t.Errorf("asked for none: got %v, %v", samples, err)
	}

	repeated := signal.Signal{Channels: []string{"x"}, Values: []float64{1, 1, 2, 2, 1}}
	if samples, cover, _ := Landmarks(t.Context(), repeated, 4); !slices.Equal(samples, []int{0, 2}) || cover != 0 {
		t.Errorf("of two distinct values: got %v and a cover of %v", samples, cover)
	}
}
