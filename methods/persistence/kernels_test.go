package persistence

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomSet(random *rand.Rand, n, members int) bitset {
	set := make(bitset, wordsFor(n))
	for range members {
		set.add(random.IntN(n))
	}
	return set
}

func TestBitKernelsAgree(t *testing.T) {
	random, seen := seeded(1), map[parities]bool{}
	for range 2000 {
		n := 1 + random.IntN(1500)
		nu, nv := randomSet(random, n, 40), randomSet(random, n, 40)
		zu, zv := randomSet(random, n, n/2), randomSet(random, n, n/2)
		want := pathParitiesPortable(nu, nv, zu, zv)
		if got := pathParities(nu, nv, zu, zv); got != want {
			t.Fatalf("%d vertices: parities %d, want %d", n, got, want)
		}
		if got, want := foldCommon(nu, nv), foldCommonPortable(nu, nv); got != want {
			t.Fatalf("%d vertices: folded to %x, want %x", n, got, want)
		}
		seen[want] = true
	}
	if len(seen) != 4 {
		t.Errorf("the cases cover only %v", seen)
	}
}

func TestMarkKernelsAgree(t *testing.T) {
	random, scales := seeded(1), []float64{0, 0.5, 1, math.Nextafter(1, 2), math.Inf(1), math.NaN()}
	for n := range 200 {
		row := make([]float64, n)
		for v := range row {
			row[v] = scales[random.IntN(len(scales))]
		}
		got := randomSet(random, 200, 200)
		want := slices.Clone(got)
		markNotAbove(got, row, 1)
		if markNotAbovePortable(want, row, 1); !slices.Equal(got, want) {
			t.Fatalf("%d scales: got %x, want %x", n, got, want)
		}
	}
}

func TestQueueHandsOutEveryEdgeInOrder(t *testing.T) {
	for _, in := range inputs {
		e := in.make(seeded(1), 400)
		q, taken, last, count := newQueue(e), newGraph(e.n), moment{}, 0
		for end := (moment{math.Inf(1), lastPair}); q.reached != end; {
			batch, err := q.next(t.Context(), taken, end)
			if err != nil {
				t.Fatal(err)
			}
			for _, k := range batch {
				m := e.moment(k.pair())
				if !last.before(m) {
					t.Fatalf("%s: %v came after %v", in.name, m, last)
				}
				taken.join(m.pair.high(), m.pair.low())
				last, count = m, count+1
			}
		}
		if count != len(e.values) {
			t.Errorf("%s: %d of %d edges", in.name, count, len(e.values))
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	const n = 3500
	random, row := seeded(1), make([]float64, n)
	nu, nv, zu, zv := randomSet(random, n, n), randomSet(random, n, n), randomSet(random, n, n), randomSet(random, n, n)
	for _, kernel := range []struct {
		name string
		run  func()
	}{
		{"parities", func() { pathParities(nu, nv, zu, zv) }},
		{"parities portable", func() { pathParitiesPortable(nu, nv, zu, zv) }},
		{"fold", func() { foldCommon(nu, nv) }},
		{"fold portable", func() { foldCommonPortable(nu, nv) }},
		{"mark", func() { markNotAbove(zu, row, 1) }},
		{"mark portable", func() { markNotAbovePortable(zu, row, 1) }},
	} {
		b.Run(kernel.name, func(b *testing.B) {
			for b.Loop() {
				kernel.run()
			}
		})
	}
}

func BenchmarkStages(b *testing.B) {
	const n = 2000
	e, end := cloud(2, noisyLoop)(seeded(1), n), moment{math.MaxFloat64, lastPair}
	b.Run(fmt.Sprint("sort a batch of ", len(e.values)/largestBatch), func(b *testing.B) {
		q, empty := newQueue(e), newGraph(n)
		for b.Loop() {
			q.reached, q.stride = moment{}, n/largestBatch
			_, _ = q.next(b.Context(), empty, end)
		}
	})
	b.Run("find the lonely edges", func(b *testing.B) {
		l, start := newLadder(e), newGraph(n)
		first := l.climb(moment{}, l.least, end)
		_ = start.grow(b.Context(), e, first)
		for b.Loop() {
			s := scout{span: span{edges: e}, ladder: l}
			s.catchUp(first, start)
			for found := true; found; {
				_, found, _ = s.next(b.Context(), end)
			}
		}
	})
	b.Run("glide", func(b *testing.B) {
		s, l := newSweep(e), newLadder(e)
		from, to := l.climb(moment{}, 3*n/largestBatch, end), l.climb(moment{}, 4*n/largestBatch, end)
		_ = s.run(b.Context(), from)
		g, before := glider{sweep: s, span: span{edges: e, behind: s.neighbours}}, slices.Clone(s.neighbours.bits)
		for b.Loop() {
			copy(s.neighbours.bits, before)
			if glided, _ := g.glide(b.Context(), to); !glided {
				b.Fatal("the batch is not a quiet one")
			}
		}
	})
	b.Run("cycle", func(b *testing.B) {
		bar := mustCompute(b, e, 0).H1[0]
		for b.Loop() {
			Cycle(e, bar)
		}
	})
}
