package persistence

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// sublevel returns the graph of the edges up to end.
func sublevel(e *Edges, end filteredEdge) graph {
	g := newGraph(e.n)
	for v := range e.n {
		for u := range v {
			if !end.before(e.filteredEdge(indexOf(u, v))) {
				g.join(u, v)
			}
		}
	}
	return g
}

func (e *Edges) isApex(w int, edge filteredEdge) bool {
	u, v := edge.index.high(), edge.index.low()
	return w != u && w != v && e.filteredEdge(indexOf(u, w)).before(edge) && e.filteredEdge(indexOf(v, w)).before(edge)
}

// emptyLinks tries every vertex as the apex of every edge, and returns the edges that have none, in order.
func emptyLinks(e *Edges) (empty []filteredEdge) {
	for v := range e.n {
		for u := range v {
			edge, w := e.filteredEdge(indexOf(u, v)), 0
			for w < e.n && !e.isApex(w, edge) {
				w++
			}
			if w == e.n {
				empty = append(empty, edge)
			}
		}
	}
	slices.SortFunc(empty, filteredEdge.compare)
	return empty
}

func TestLinkSearchMatchesTryingEveryApex(t *testing.T) {
	for _, in := range inputs {
		e, searched := in.make(seeded(1), 100), 0
		q, all := newQuantiles(e), emptyLinks(e)
		l, err := newLevels(t.Context(), e, q, 3)
		if err != nil {
			t.Fatal(err)
		}
		for k := 0; k+15 < len(q); k += 5 {
			from, to := q[k], q[k+15]
			var found links
			complete, err := found.search(t.Context(), span{l, sublevel(e, from), sublevel(e, to)}, true, unlimited)
			if err != nil || !complete {
				continue
			}
			searched++
			want := slices.DeleteFunc(slices.Clone(all), func(m filteredEdge) bool { return !from.before(m) || to.before(m) })
			if !slices.Equal(found.empty, want) {
				t.Fatalf("%s, from quantile %d: %s", in.name, k, cmp.Diff(want, found.empty, cmp.AllowUnexported(from)))
			}
			for _, single := range found.single {
				if !e.isApex(single.apex, single.filteredEdge) {
					t.Fatalf("%s: %d is no apex of %v", in.name, single.apex, single.index.edge())
				}
			}
		}
		if searched == 0 {
			t.Errorf("%s: every search gave up", in.name)
		}
	}
}

// oddEdges tries every triangle of a span, and returns the new edges of the odd ones.
func oddEdges(s span, cochain graph) (odd []edgeIndex) {
	for v := range s.upper.n {
		for u := range s.upper.of(v).members() {
			for w := range s.upper.of(v).members() {
				isOdd := cochain.of(u).has(v) != cochain.of(v).has(w) != cochain.of(u).has(w)
				if u < v && !s.lower.of(u).has(v) && s.upper.of(u).has(w) && isOdd {
					odd = append(odd, indexOf(u, v))
					break
				}
			}
		}
	}
	return odd
}

// The cochain counts the crossings of one point of a ring, plus a coboundary that is dense or sparse. It is a
// cocycle until edges span a third of the ring, or one of them is flipped.
func TestOddSearchMatchesTryingEveryTriangle(t *testing.T) {
	const n = 90
	for seed := range 120 {
		random, reach := seeded(seed), 20+seed%12
		place, potential := random.Perm(n), random.Perm(n)
		if seed%5 < 2 {
			clear(potential[2:])
		}
		g, cochain, flipped := newGraph(n), newGraph(n), indexOf(random.IntN(n), random.IntN(n))
		rows, vertices := make([]bitset, n), make([]uint16, n)
		for v := range n {
			rows[v], vertices[v] = cochain.of(v), uint16(v)
			for u := range v {
				apart := max(place[u]-place[v], place[v]-place[u])
				if min(apart, n-apart) > reach {
					continue
				}
				if g.join(u, v); (apart > n/2) != ((potential[u]+potential[v])%2 == 1) != (indexOf(u, v) == flipped) {
					cochain.join(u, v)
				}
			}
		}
		s, search := span{lower: newGraph(n), upper: g}, newOddSearch(n, rows)
		got, complete, err := search.find(t.Context(), s, vertices, unlimited)
		slices.Sort(got)
		if want := oddEdges(s, cochain); err != nil || !complete || !slices.Equal(slices.Compact(got), want) {
			t.Errorf("seed %d: got %d edges, %v and %v, want %d", seed, len(got), complete, err, len(want))
		}
	}
}

// counted counts the scales that are asked for one by one.
type counted struct {
	*Edges
	asked atomic.Int64
}

func (c *counted) Scales(scales []float64, edges []Edge) {
	c.asked.Add(int64(len(edges)))
	c.Edges.Scales(scales, edges)
}

// A batch that goes wrong leaves its edges to be sorted, so the diagram cannot show it. This loop lives through two
// thirds of the edges.
func TestBatchesCarryALiveLoop(t *testing.T) {
	source := &counted{Edges: cloud(2, noisyLoop)(seeded(1), 1000)}
	if _, err := ComputeFrom(t.Context(), source, Options{}); err != nil {
		t.Fatal(err)
	}
	if share := float64(source.asked.Load()) / edgesOf(source.n); share > 0.12 {
		t.Errorf("the scales of %.0f%% of the edges were asked for", 100*share)
	}
}
