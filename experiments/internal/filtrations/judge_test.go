package filtrations

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"flowtopo/datasets"
	"flowtopo/internal/fixture"
	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/methods/persistence"
	"flowtopo/param"
	"flowtopo/signal"
)

// paperScene builds the named filtration as the paper's config does.
func paperScene(t *testing.T, name string, data datasets.Data) scene {
	t.Helper()
	method, err := builtin.Registry().New(name, param.Setting{Name: "embed", Value: "none"})
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range []param.Setting{{Name: "k", Value: "20"}, {Name: "tau", Value: "7"}} {
		if p, missing := method.Params().Find(s.Name); missing == nil && p.Set(s.Value) != nil {
			t.Fatalf("cannot set %v", s)
		}
	}
	s, err := newScene(t.Context(), method.(methods.Filtration), data)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func load(t *testing.T, name string, repeat int, settings ...param.Setting) datasets.Data {
	t.Helper()
	dataset, err := datasets.Registry().New(name, settings...)
	if err != nil {
		t.Fatal(err)
	}
	data, err := dataset.Load(t.Context(), datasets.Draw{Seed: 7, Repeat: repeat})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestRangeOfTheReferenceOrbit(t *testing.T) {
	data := datasets.Data{
		Observed: fixture.Reference(t, "hamiltonian_noisy.csv"), Clean: fixture.Reference(t, "hamiltonian_clean.csv"),
	}
	for _, name := range []string{"ellipsoid", "rips", "fermat"} {
		bars := fixture.Reference(t, "hamiltonian_noisy.h1."+name+".csv")
		first, second := bars.At(0)[0], bars.At(1)[0]
		s := paperScene(t, name, data)
		loop := s.judge()
		if loop.Wells != 2 || loop.LongBars != 2 || math.Abs(loop.Birth/first-1) > 1e-6 {
			t.Errorf("%s: %+v, want two wells, two loops and a birth at %g", name, loop, first)
		}
		if loop.Found && math.Abs(loop.Ratio*first/second-1) > 1e-6 {
			t.Errorf("%s: ratio %g, want %g", name, loop.Ratio, second/first)
		}
		if loop.Wide != (name == "ellipsoid") {
			t.Errorf("%s: wide is %v at a ratio of %g", name, loop.Wide, loop.Ratio)
		}
	}
}

// slowFirstCycles adds the edges in order, keeping for each vertex how often a path from the
// root of its component crosses a ray from each well, and returns the first scale at which some cycle goes round
// all the wells, and the first at which one goes round only some.
func slowFirstCycles(s scene) (all, some float64) {
	var edges []persistence.Edge
	for v := range s.points {
		for u := range v {
			edges = append(edges, persistence.Edge{U: u, V: v})
		}
	}
	slices.SortFunc(edges, func(a, b persistence.Edge) int { return cmp.Compare(s.edges.At(a.U, a.V), s.edges.At(b.U, b.V)) })
	component, crossings := make([]int, len(s.points)), make([]int, len(s.points))
	for v := range component {
		component[v] = v
	}
	all, some = math.Inf(1), math.Inf(1)
	for _, e := range edges {
		a, b, round := s.points[e.U], s.points[e.V], crossings[e.U]^crossings[e.V]
		for w, well := range s.wells {
			if (a.X > well.X) != (b.X > well.X) && a.Y+(b.Y-a.Y)*(well.X-a.X)/(b.X-a.X) > well.Y {
				round ^= 1 << w
			}
		}
		switch absorbed := component[e.V]; {
		case absorbed != component[e.U]:
			for v := range component {
				if component[v] == absorbed {
					component[v], crossings[v] = component[e.U], crossings[v]^round
				}
			}
		case round == 1<<len(s.wells)-1:
			all = min(all, s.edges.At(e.U, e.V))
		case round != 0:
			some = min(some, s.edges.At(e.U, e.V))
		}
	}
	return all, some
}

func TestRangeAgreesWithEveryCycleOfTheGraph(t *testing.T) {
	found := map[bool]int{}
	for _, name := range []string{"ellipsoid", "rips", "fermat", "canova", "dtm"} {
		for repeat, noise := range []string{"0.01", "0.02", "0.03", "0.08"} {
			s := paperScene(t, name, load(t, "hamiltonian", repeat, param.Setting{Name: "noise", Value: noise}))
			loop := s.judge()
			all, some := slowFirstCycles(s)
			if found[loop.Found]++; loop.Found != (all < some) || loop.Found && (loop.From != all || loop.To != some) {
				t.Errorf("%s at noise %s: %+v, want the range from %g to %g", name, noise, loop, all, some)
			}
		}
	}
	if found[true] < 3 || found[false] < 3 {
		t.Errorf("the draws do not try both verdicts: %v", found)
	}
}

// Outliers can also end the range by making a long bar of their own, or by filling a well.
func TestOutliersNeverWidenTheRange(t *testing.T) {
	for _, name := range []string{"ellipsoid", "dtm"} {
		for repeat := range 4 {
			s := paperScene(t, name, load(t, "hamiltonian", repeat,
				param.Setting{Name: "noise", Value: "0.02"}, param.Setting{Name: "outliers", Value: "0.05"}))
			loop := s.judge()
			all, some := slowFirstCycles(s)
			if loop.Wells != 2 || s.parting != some || loop.Found && (loop.From != all || loop.To > some) {
				t.Errorf("%s, draw %d: %+v, want a range from %g that ends by %g", name, repeat, loop, all, some)
			}
		}
	}
}

func curve(n int, at func(angle float64) (x, y float64)) signal.Signal {
	points := signal.New(n, "x", "y")
	for i := range n {
		points.At(i)[0], points.At(i)[1] = at(2 * math.Pi * float64(i) / float64(n))
	}
	return points
}

func TestOneWellLastsUntilItsLoopDies(t *testing.T) {
	s := paperScene(t, "rips", datasets.Data{Observed: curve(60, math.Sincos)})
	loop := s.judge()
	from, to := math.Sin(math.Pi/60), math.Sqrt(3)/2 // half a side of the polygon, and of the inscribed triangle
	if !loop.Found || loop.Wells != 1 || math.Abs(loop.From-from) > 1e-9 || math.Abs(loop.To-to) > 1e-9 {
		t.Errorf("%+v, want one well from %g to %g", loop, from, to)
	}
}

func TestNoLoopHasAReason(t *testing.T) {
	for want, x := range map[string]signal.Signal{
		"no hole": curve(40, func(angle float64) (x, y float64) { return angle, 0 }),
		// The crossing of a figure of eight is closed before its ends are.
		"1 of the 2 wells": curve(62, func(angle float64) (x, y float64) {
			angle += 0.4*math.Sin(angle) - 0.3*math.Sin(2*angle)
			return math.Sin(angle), math.Sin(2*angle) / 2
		}),
	} {
		s := paperScene(t, "rips", datasets.Data{Observed: x})
		if loop := s.judge(); loop.Found || loop.Ratio != 1 || !strings.Contains(loop.Reason, want) {
			t.Errorf("%+v, want the reason %q", loop, want)
		}
	}
}

func TestWellsOfTheDataSets(t *testing.T) {
	for name, want := range map[string]int{"hamiltonian": 2, "van-der-pol": 1, "pedalling": 1} {
		data := load(t, name, 0, param.Setting{Name: "samples", Value: "720"})
		if wells := paperScene(t, "rips", data).wells; len(wells) != want {
			t.Errorf("%s has the wells %v, want %d", name, wells, want)
		}
	}
}

func TestThinningKeepsEveryPartOfThePicture(t *testing.T) {
	s := paperScene(t, "rips", load(t, "hamiltonian", 0, param.Setting{Name: "noise", Value: "0.02"}))
	const scale = 0.3
	drawn := s.visibleEdges(scale)
	if all := joinedShare(s.edges, scale) * 466 * 465 / 2; len(drawn) > mostEdges || all < 2*mostEdges {
		t.Fatalf("%d of %.0f edges are drawn, and the limit is %d", len(drawn), all, mostEdges)
	}
	near := func(a, b int) bool { return r2.Norm(r2.Sub(s.points[a], s.points[b])) < 0.2 }
	for v := 0; v < len(s.points); v += 7 {
		for u, value := range s.edges.Row(v) {
			if value <= scale && !slices.ContainsFunc(drawn, func(e persistence.Edge) bool {
				return s.edges.At(e.U, e.V) <= value && (near(e.U, u) && near(e.V, v) || near(e.U, v) && near(e.V, u))
			}) {
				t.Fatalf("nothing stands for the edge from %d to %d by its scale", u, v)
			}
		}
	}
}
