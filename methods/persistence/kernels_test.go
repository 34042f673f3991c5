package persistence

import (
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

func TestRowKernelsAgree(t *testing.T) {
	random := seeded(1)
	for range 500 {
		n := 1 + random.IntN(1500)
		set := func() bitset { return randomSet(random, n, n/2) }
		values, open, near, fromApex, toApex := set(), set(), set(), set(), -random.Uint64N(2)
		wantValues, wantOpen := slices.Clone(values), slices.Clone(open)
		extendThrough(values, open, near, fromApex, toApex)
		extendThroughPortable(wantValues, wantOpen, near, fromApex, toApex)
		if !slices.Equal(values, wantValues) || !slices.Equal(open, wantOpen) {
			t.Fatalf("%d vertices: a row is extended wrongly", n)
		}
		difference(values, near, fromApex)
		if differencePortable(wantValues, near, fromApex); !slices.Equal(values, wantValues) {
			t.Fatalf("%d vertices: the difference is wrong", n)
		}
	}
}

func TestApexKernelsAgree(t *testing.T) {
	random, endings := seeded(1), map[[2]bool]bool{}
	for _, n := range []int{70, 600, 1300} {
		for _, degree := range []int{3, n / 20, n / 4} {
			g := newGraph(n)
			for range n * degree {
				if u, v := random.IntN(n), random.IntN(n); u != v {
					g.join(u, v)
				}
			}
			for u := 1; u < n; u++ {
				var got, want [16]uint16
				open := randomSet(random, u, random.IntN(60))
				wantOpen := slices.Clone(open)
				count, stuck := shareApexes(&got, open, &g, u)
				wantCount, wantStuck := shareApexesPortable(&want, wantOpen, &g, u)
				if got != want || count != wantCount || stuck != wantStuck || !slices.Equal(open, wantOpen) {
					t.Fatalf("vertex %d of %d: apexes %v until %d, want %v until %d", u, n, got, stuck, want, wantStuck)
				}
				endings[[2]bool{stuck >= 0, count == len(got)}] = true
			}
		}
	}
	if len(endings) != 3 {
		t.Errorf("the cases cover only %v", endings)
	}
}

func TestLevelKernelsAgree(t *testing.T) {
	random := seeded(1)
	odd := []float64{0, math.Copysign(0, -1), 1e-320, math.MaxFloat64, math.Inf(1), math.NaN(), -1}
	for n := range 200 {
		scales := make([]float64, n)
		for k := range scales {
			if scales[k] = math.Exp(random.NormFloat64()); random.IntN(40) == 0 {
				scales[k] = odd[random.IntN(len(odd))]
			}
		}
		got, want, shift := make([]uint8, n), make([]uint8, n), uint(n%24)
		if quantise(got, scales, upperBits(0.3), shift) != quantisePortable(want, scales, upperBits(0.3), shift) ||
			!slices.Equal(got, want) {
			t.Fatalf("%v: got %v, want %v", scales, got, want)
		}
	}
}

func TestTileKernelsDoWhatTheyAreNamedFor(t *testing.T) {
	random := seeded(1)
	for count := 1; count <= 8; count++ {
		var codes [64][64]uint8
		planes, portable := make([]tile, count), make([]tile, count)
		for row := range codes {
			for k := range codes[row] {
				codes[row][k] = uint8(random.IntN(1 << count))
			}
			slice(planes, row, &codes[row])
			slicePortable(portable, row, &codes[row])
		}
		for limit := range 1 << count {
			var want, mirrored, got, plain tile
			for row := range codes {
				for k, code := range codes[row] {
					want[row] |= bit(int(code) < limit) << k
					mirrored[k] |= bit(int(code) < limit) << row
				}
			}
			markBelow(&got, planes, limit)
			if markBelowPortable(&plain, portable, limit); got != want || plain != want {
				t.Fatalf("%d planes: the codes below %d are marked wrongly", count, limit)
			}
			if !slices.Equal(appendEdges([]Edge{{}}, &got, 64, 128), appendEdgesPortable([]Edge{{}}, &got, 64, 128)) {
				t.Fatalf("the marks %x are listed wrongly", got)
			}
			transpose(&got)
			if transposePortable(&plain); got != mirrored || plain != mirrored {
				t.Fatalf("a tile is transposed wrongly")
			}
		}
	}
}

func TestBandsHoldEveryEdgeInOrder(t *testing.T) {
	for i, in := range inputs {
		e, end := in.make(seeded(1), 600), filteredEdge{math.MaxFloat64, lastIndex}
		q := newQuantiles(e)
		l, err := newLevels(t.Context(), e, q, 8-i%4)
		if err != nil {
			t.Fatal(err)
		}
		taken, grown, buckets, last, count := newGraph(e.n), newGraph(e.n), make([][]filteredEdge, l.tasks()), filteredEdge{}, 0
		for _, c := range newCuts(q, l.ends, 20, end)[1:] {
			if l.collect(t.Context(), buckets, taken, c.filteredEdge) != nil ||
				l.grow(t.Context(), grown, taken, c.filteredEdge) != nil {
				t.Fatal("interrupted")
			}
			for _, m := range new(sorter).sort(buckets...) {
				if !last.before(m) || c.before(m) || m != e.filteredEdge(m.index) {
					t.Fatalf("%s: %v came after %v, in the band up to %v", in.name, m, last, c)
				}
				taken.join(m.index.high(), m.index.low())
				last, count = m, count+1
			}
			if !slices.Equal(grown.bits, taken.bits) {
				t.Fatalf("%s: the graph up to %v is not that of its bands", in.name, c)
			}
		}
		if want := len(slices.DeleteFunc(e.values, func(scale float64) bool { return scale > end.scale })); count != want {
			t.Errorf("%s: %d of %d edges", in.name, count, want)
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	const n = 3500
	random, scales, codes, planes := seeded(1), make([]float64, 64), new([64]uint8), make([]tile, 8)
	nu, nv, zu, zv := randomSet(random, n, n), randomSet(random, n, n), randomSet(random, n, n), randomSet(random, n, n)
	for _, kernel := range []struct {
		name string
		run  func()
	}{
		{"parities", func() { pathParities(nu, nv, zu, zv) }},
		{"parities portable", func() { pathParitiesPortable(nu, nv, zu, zv) }},
		{"fold", func() { foldCommon(nu, nv) }},
		{"fold portable", func() { foldCommonPortable(nu, nv) }},
		{"encode", func() { quantise(codes[:], scales, 1, 1); slice(planes, 0, codes) }},
		{"encode portable", func() { quantisePortable(codes[:], scales, 1, 1); slicePortable(planes, 0, codes) }},
		{"mark", func() { markBelow(&planes[0], planes[1:], 77) }},
		{"mark portable", func() { markBelowPortable(&planes[0], planes[1:], 77) }},
		{"transpose", func() { transpose(&planes[0]) }},
		{"transpose portable", func() { transposePortable(&planes[0]) }},
	} {
		b.Run(kernel.name, func(b *testing.B) {
			for b.Loop() {
				kernel.run()
			}
		})
	}
}
