package geometry

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func normals(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func gaussianCloud(random *rand.Rand, n, d int) signal.Signal {
	return signal.Signal{Channels: make([]string, d), Values: normals(random, n*d)}
}

// ellipsoids returns n centres and shapes, whose longest axes are ratio times their shortest. They are needles,
// discs and all between, of sizes within a factor of sizes. Like those along a flow, their axes and the line of their
// centres agree, to within an angle of about wobble.
func ellipsoids(random *rand.Rand, n, d int, ratio, sizes, wobble float64) (x signal.Signal, shapes []float64) {
	x = gaussianCloud(random, n, d)
	common := mat.NewDense(d, d, normals(random, d*d))
	for i := range n {
		floats.Scale(wobble, x.At(i))
		floats.AddScaled(x.At(i), random.NormFloat64(), mat.Col(nil, 0, common))
		var (
			qr          mat.QR
			axes, shape mat.Dense
		)
		turned := normals(random, d*d)
		floats.AddScaledTo(turned, common.RawMatrix().Data, wobble, turned)
		qr.Factorize(mat.NewDense(d, d, turned))
		qr.QTo(&axes)
		size := math.Pow(sizes, random.Float64())
		thinness := []float64{0, 1}
		for len(thinness) < d {
			thinness = append(thinness, []float64{0, 1, random.Float64()}[random.IntN(3)])
		}
		if random.IntN(4) == 0 {
			slices.Reverse(thinness)
		}
		axes.Apply(func(_, k int, entry float64) float64 { return entry * size / math.Pow(ratio, thinness[k]) }, &axes)
		shape.Mul(&axes, axes.T())
		shapes = append(shapes, shape.RawMatrix().Data...)
	}
	return x, shapes
}

func sourceOf(x signal.Signal, shapes []float64) (persistence.Source, error) {
	return NewContacts(context.Background(), x, indices(x.Len()), func(i int, into *Ellipsoid) {
		copy(into.Sigma, shapes[i*len(into.Sigma):])
	})
}

func contacts(ctx context.Context, x signal.Signal, shapes []float64) (*persistence.Edges, error) {
	source, err := sourceOf(x, shapes)
	if err != nil {
		return nil, err
	}
	return Store(ctx, source)
}

// forPairs checks that NewContacts and Contact agree, either way round, and hands each pair and its scale to check.
func forPairs(t *testing.T, x signal.Signal, shapes []float64, check func(v, a, b []float64, scale float64)) {
	t.Helper()
	edges, err := contacts(t.Context(), x, shapes)
	if err != nil {
		t.Fatal(err)
	}
	size := x.Dim() * x.Dim()
	for i := range x.Len() {
		for j, scale := range edges.Row(i) {
			v := floats.SubTo(make([]float64, x.Dim()), x.At(j), x.At(i))
			a, b := shapes[i*size:][:size], shapes[j*size:][:size]
			if there, back := Contact(v, a, b), Contact(v, b, a); !near(there, scale, 1e-10) || !near(back, scale, 1e-10) {
				t.Fatalf("samples %d and %d: %v among all pairs, but %v and %v alone", i, j, scale, there, back)
			}
			check(v, a, b, scale)
		}
	}
}

func diagonal(entries ...float64) []float64 {
	return mat.DenseCopyOf(mat.NewDiagDense(len(entries), entries)).RawMatrix().Data
}

func TestContactByHand(t *testing.T) {
	for _, c := range []struct {
		name    string
		v, a, b []float64
		want    float64
	}{
		{"unit balls meet half way", []float64{3, 4}, []float64{1, 0, 0, 1}, []float64{1, 0, 0, 1}, 2.5},
		{"semi-axes of 2 along v", []float64{1, 0}, []float64{4, 0, 0, 1}, []float64{4, 0, 0, 1}, 0.25},
		{"intervals", []float64{-10}, []float64{4}, []float64{9}, 2},
		{"a tip meets a side", []float64{0, 8}, []float64{1, 0, 0, 9}, []float64{25, 0, 0, 1}, 2},
		{"one centre", []float64{0, 0}, []float64{2, 1, 1, 2}, []float64{1, 0, 0, 1}, 0},
		{"balls in four dimensions, along an axis", []float64{6, 0, 0, 0}, diagonal(1, 1, 1, 1), diagonal(4, 4, 4, 4), 2},
		{"one centre in four dimensions", make([]float64, 4), diagonal(1, 2, 3, 4), diagonal(4, 3, 2, 1), 0},
	} {
		if got := Contact(c.v, c.a, c.b); !near(got, c.want, 1e-14) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestContactIsWhereAlgorithm1Turns(t *testing.T) {
	for d := 1; d <= 6; d++ {
		for seed, wobble := range []float64{10, 0.1} {
			x, shapes := ellipsoids(seeded(seed), 14, d, 20, 10, wobble)
			forPairs(t, x, shapes, func(v, a, b []float64, scale float64) {
				if intersect(v, a, b, scale*(1-1e-9)) || !intersect(v, a, b, scale*(1+1e-9)) {
					t.Fatalf("offset %v, shapes %v and %v do not first meet at %v", v, a, b, scale)
				}
			})
		}
	}
}

func TestThinEllipsoidsKeepNineDigits(t *testing.T) {
	for _, d := range []int{2, 3, 4, 7} {
		worst := 0.0
		for seed, wobble := range []float64{10, 1e-2, 1e-4, 1e-6, 0} {
			for _, sizes := range []float64{1, 1e4} {
				x, shapes := ellipsoids(seeded(seed), 14, d, 1e4, sizes, wobble)
				forPairs(t, x, shapes, func(v, a, b []float64, scale float64) {
					worst = max(worst, math.Abs(scale/preciseContact(v, a, b)-1))
				})
			}
		}
		if t.Logf("%d-D: the worst relative error is %.2g", d, worst); !(worst <= 1e-9) {
			t.Fail()
		}
	}
}

// Rows this long cross the batches of the vector code, and the continued fraction shares no formula with the cubic.
func TestClosedFormAgreesWithTheGeneralOne(t *testing.T) {
	for seed, ratio := range []float64{3, 1e2, 1e4} {
		x, shapes := ellipsoids(seeded(seed), 270, 3, ratio, ratio, 1/math.Sqrt(ratio))
		copy(x.At(200), x.At(100))
		general := newFraction(3)
		forPairs(t, x, shapes, func(v, a, b []float64, scale float64) {
			factorA, _ := factorise(a, 3)
			factorB, _ := factorise(b, 3)
			if want := general.contact(v, factorA, factorB); !near(scale, want, 1e-10) {
				t.Fatalf("offset %v, shapes %v and %v: got %v, want %v", v, a, b, scale, want)
			}
		})
	}
}

func TestContactsIgnoreUnits(t *testing.T) {
	for _, d := range []int{2, 3, 5} {
		x, shapes := ellipsoids(seeded(d), 20, d, 1e3, 1e3, 1)
		want, _ := contacts(t.Context(), x, shapes)
		for _, unit := range []float64{0x1p-100, 0x1p100} {
			scaled := x.Clone()
			floats.Scale(unit, scaled.Values)
			got, err := contacts(t.Context(), scaled, floats.ScaleTo(make([]float64, len(shapes)), unit*unit, shapes))
			if err != nil || !slices.Equal(got.Row(19), want.Row(19)) {
				t.Errorf("%d-D in units of %g: the scales changed, or %v", d, unit, err)
			}
		}
	}
}

func TestSingularShapeIsRefused(t *testing.T) {
	x, shapes := ellipsoids(seeded(1), 5, 2, 2, 2, 1)
	copy(shapes[3*4:], []float64{1, 1, 1, 1})
	if _, err := contacts(t.Context(), x, shapes); err == nil || !strings.Contains(err.Error(), "sample 3") {
		t.Errorf("got %v", err)
	}
	if got := Contact([]float64{1, 0}, shapes[:4], shapes[3*4:4*4]); !math.IsNaN(got) {
		t.Errorf("got %v", got)
	}
}

// Centres may lie so close, or so far apart, that the products in the bounds would underflow or overflow.
func TestBoundsHoldAtAnyDistance(t *testing.T) {
	for exponent := -90.0; exponent <= 90; exponent += 1.5 {
		x, shapes := ellipsoids(seeded(1), 20, 4, 30, 10, 1)
		floats.Scale(math.Pow(10, exponent), x.Values)
		source, _ := sourceOf(x, shapes)
		checkSource(t, fmt.Sprint("distances of 10^", exponent), source)
	}
}

// The levels of the persistence engine rest on this: a scale is the same however it is asked for, and within its bounds.
func TestSourcesKeepTheirWord(t *testing.T) {
	for _, d := range []int{2, 3, 4, 5, 7, 8, 16, 33} {
		for seed, ratio := range []float64{1, 3, 1e2, 1e4, 3e5, 3e6} {
			n := 150 - 2*d
			x, shapes := ellipsoids(seeded(seed), n, d, ratio, []float64{1, 10, 1e4}[(seed+d)%3], math.Pow(0.03, float64(d%4)))
			copy(x.At(70), x.At(3))
			source, err := sourceOf(x, shapes)
			if err != nil {
				t.Fatal(err)
			}
			checkSource(t, fmt.Sprintf("%d-D at ratio %g", d, ratio), source)
			checkSource(t, fmt.Sprintf("distances in %d-D", d), NewDistances(x, 0.5))
		}
	}
}

func checkSource(t *testing.T, name string, source persistence.Source) {
	t.Helper()
	stored, err := Store(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	var edges []persistence.Edge
	for v := 1; v < source.Len(); v++ {
		first := (v - 1) / 64 * 64 * (v % 2)
		low, high := make([]float64, v-first), make([]float64, v-first)
		if source.Bounds(low, high, first, v) {
			high = low
		}
		for k, scale := range stored.Row(v)[first:] {
			if edges = append(edges, persistence.Edge{U: first + k, V: v}); !(low[k] <= scale && scale <= high[k]) {
				t.Fatalf("%s: samples %d and %d meet at %v, outside %v to %v", name, first+k, v, scale, low[k], high[k])
			}
		}
	}
	seeded(1).Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	scales := make([]float64, 77)
	for part := range slices.Chunk(edges[:len(edges)/4], len(scales)) {
		source.Scales(scales, part)
		for k, e := range part {
			if scales[k] != stored.At(e.U, e.V) {
				t.Fatalf("%s: %v is %v among others, and %v in its row", name, e, scales[k], stored.At(e.U, e.V))
			}
		}
	}
}

func BenchmarkContacts(b *testing.B) {
	const n = 256
	for _, d := range []int{3, 4, 8, 16} {
		source, _ := sourceOf(ellipsoids(seeded(1), n+1, d, 30, 3, 1))
		low, high, edges := make([]float64, n), make([]float64, n), make([]persistence.Edge, n)
		for u := range edges {
			edges[u] = persistence.Edge{U: u, V: n}
		}
		b.Run(fmt.Sprint(d, "-D bounds"), perPair(n, func() { source.Bounds(low, high, 0, n) }))
		b.Run(fmt.Sprint(d, "-D scales"), perPair(n, func() { source.Scales(low, edges) }))
	}
}

func perPair(pairs int, work func()) func(*testing.B) {
	return func(b *testing.B) {
		for b.Loop() {
			work()
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(pairs), "ns/pair")
	}
}
