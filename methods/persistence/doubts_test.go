package persistence

import (
	"cmp"
	"math"
	"slices"
	"testing"
)

func TestDifferingMarksEachByte(t *testing.T) {
	random := seeded(1)
	for range 1000 {
		var a, b [64]uint8
		var want uint64
		for k := range a {
			a[k] = uint8(random.Uint32())
			b[k] = a[k] ^ []uint8{0, 0, 1, 0x80, 0xff, uint8(random.Uint32())}[random.IntN(6)]
			want |= bit(a[k] != b[k]) << k
		}
		if got := differing(a[:], b[:]); got != want {
			t.Fatalf("%v and %v differ at %064b, not at %064b", a, b, want, got)
		}
	}
}

func TestDoubtsKeepTheirEdgesAndSortByLevel(t *testing.T) {
	random := seeded(1)
	var doubts []doubt
	for range 1000 {
		e := Edge{random.IntN(MaxSourceVertices), random.IntN(MaxSourceVertices)}
		lowest, span := random.IntN(256), random.IntN(widestDoubt+1)
		d := newDoubt(e, uint8(lowest), uint8(span))
		if d.edge(e.V/64) != e || d.lowest() != lowest || d.highest() != lowest+span || d.settled().highest() != lowest {
			t.Fatalf("%v in levels %d to %d came back as %v in %d to %d", e, lowest, lowest+span,
				d.edge(e.V/64), d.lowest(), d.highest())
		}
		doubts = append(doubts, d)
	}
	got := byLowest(doubts)
	slices.SortStableFunc(doubts, func(a, b doubt) int { return cmp.Compare(a.lowest(), b.lowest()) })
	if !slices.Equal(got, doubts) {
		t.Error("byLowest differs from a stable sort")
	}
}

// widened gives bounds of one width.
type widened struct {
	*counted
	width float64
}

func (w widened) Bounds(low, high []float64, first, v int) (exact bool) {
	for k := range low {
		low[k], high[k] = w.At(first+k, v)*(1-w.width), w.At(first+k, v)*(1+w.width)
	}
	return false
}

func TestMostDoubtsCostNoScale(t *testing.T) {
	const n = 1500
	e, end := cloud(2, noisyLoop)(seeded(1), n), filteredEdge{math.MaxFloat64, lastIndex}
	want := mustCompute(t, e, 0)
	asked := func(width float64) int64 {
		source := widened{&counted{Edges: e}, width}
		got, err := run(t.Context(), source, end, tuningFor(n))
		if err != nil {
			t.Fatal(err)
		}
		checkSameBars(t, "with doubts", got.diagram(end), want)
		return source.asked.Load()
	}
	l, err := newLevels(t.Context(), widened{&counted{Edges: e}, 1e-3}, newQuantiles(e), 8)
	if err != nil {
		t.Fatal(err)
	}
	doubts := int64(len(slices.Concat(l.doubts...)))
	if extra := asked(1e-3) - asked(0); extra > doubts/2 {
		t.Errorf("%d doubts cost %d scales", doubts, extra)
	}
}
