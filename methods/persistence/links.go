package persistence

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
)

// An edge's link is the common neighbours of its ends when it enters. Only an edge with an empty link can join two
// components or create a class; in a metric these edges are the relative neighbourhood graph (Toussaint 1980). Any
// vertex of the link is the apex of a cofacet, and shows that the edge is in an apparent pair (Bauer 2021). An apex from
// before the span serves for all its neighbours at once. So most edges are settled a word at a time, with no sorting and
// no scale.

// span is the edges between two cuts.
type span struct {
	levels       *levels
	lower, upper graph // the sublevel graphs: all edges up to each cut
}

// fresh returns the vertices before u that the span joins to it, in the memory of room.
func (s span) fresh(u int, room bitset) bitset {
	room = room[:tilesFor(u)]
	had := s.lower.of(u)[:len(room)]
	for k, word := range s.upper.of(u)[:len(room)] {
		room[k] = word &^ had[k]
	}
	if u%64 != 0 {
		room[len(room)-1] &= 1<<(u%64) - 1
	}
	return room
}

// sharedApex was a neighbour of the vertex before the span. It serves the vertex's new edges to its own old neighbours.
type sharedApex struct{ vertex, apex uint16 }

// singleApex serves one edge, by way of an earlier edge of the span.
type singleApex struct {
	filteredEdge
	apex int
}

// links holds what is known of the links of a span's edges.
type links struct {
	empty  []filteredEdge // in order
	shared [][]sharedApex // for each row of tiles
	single []singleApex   // in order
	// unshared counts the edges that no shared apex serves.
	unshared int
}

// searchLinks finds the empty links of a span and, if asked, apexes for the other edges. It gives up if the
// unshared edges exceed limit, or are too many to list.
func searchLinks(ctx context.Context, s span, apexes bool, limit int) (found links, complete bool, err error) {
	const mostPerVertex = 16
	n := s.levels.n
	var listed, tried atomic.Int64
	tooMany := func() bool { return listed.Load() > int64(mostPerVertex*n) || tried.Load() > int64(limit) }
	searches := make([]linkSearch, tilesFor(n))
	err = parallel.For(ctx, len(searches), 1, func(turn, _ int) {
		row := len(searches) - 1 - turn // the longest first
		search := linkSearch{span: s, keep: apexes}
		open := make(bitset, s.upper.words)
		for u := 64 * row; u < min(64*row+64, n) && !tooMany(); u++ {
			before := len(search.single)
			search.searchRow(u, s.fresh(u, open))
			if search.unshared > 0 {
				tried.Add(int64(search.unshared))
				search.unshared = 0
				listed.Add(int64(len(search.single) - before))
			}
		}
		searches[row] = search
	})
	if err != nil || tooMany() {
		return links{}, false, err
	}
	for _, search := range searches {
		found.shared, found.single = append(found.shared, search.shared), append(found.single, search.single...)
	}
	entries := make([]filteredEdge, len(found.single))
	for k, e := range found.single {
		entries[k] = e.filteredEdge
	}
	lookUp(s.levels.source, entries)
	for k := range found.single {
		found.single[k].filteredEdge = entries[k]
	}
	slices.SortFunc(found.single, func(a, b singleApex) int { return a.compare(b.filteredEdge) })
	found.single = slices.DeleteFunc(found.single, func(e singleApex) bool {
		if e.apex < 0 {
			found.empty = append(found.empty, e.filteredEdge)
		}
		return e.apex < 0
	})
	found.unshared = int(tried.Load())
	return found, true, nil
}

// linkSearch searches some rows.
type linkSearch struct {
	span
	keep     bool // the apexes are wanted, and not only the empty links
	shared   []sharedApex
	single   []singleApex // without their scales; the apex of an empty link is -1
	unshared int          // edges of this row that no shared apex serves
	edges    []Edge
	scales   []float64
}

// fewSingles is as many edges of a row as are settled one by one, before an apex is tried on the rest.
const fewSingles = 8

// searchRow settles the open edges of u.
func (s *linkSearch) searchRow(u int, open bitset) {
	singles, nearU := 0, s.lower.of(u)
	for k := range open {
		for open[k] != 0 {
			v := k<<6 + bits.TrailingZeros64(open[k])
			open[k] &= open[k] - 1
			w := nearU.firstCommon(s.lower.of(v))
			if w < 0 {
				w = s.apex(u, v)
				s.note(u, v, w)
				if singles++; w >= 0 && singles > fewSingles && !nearU.has(w) {
					s.tryOnRest(u, w, open)
				}
				continue
			}
			open[k:].remove(s.lower.of(w)[k:])
			if s.keep {
				s.shared = append(s.shared, sharedApex{uint16(u), uint16(w)})
			}
		}
	}
}

func (s *linkSearch) note(u, v, apex int) {
	s.unshared++
	if s.keep || apex < 0 {
		s.single = append(s.single, singleApex{filteredEdge{index: indexOf(u, v)}, apex})
	}
}

// apex returns a vertex with earlier edges to both u and v, or -1.
func (s *linkSearch) apex(u, v int) int {
	edge := indexOf(u, v)
	level := s.levels.at(edge)
	earlier := func(a, b int) bool {
		if s.lower.of(a).has(b) {
			return true
		}
		other := indexOf(a, b)
		if otherLevel := s.levels.at(other); otherLevel != level {
			return otherLevel < level
		}
		s.edges = append(s.edges[:0], other.edge(), edge.edge())
		s.measure()
		return s.measured(0).before(s.measured(1))
	}
	// The neighbours that an end already has come first, as they need only one new edge.
	for _, near := range [...][2]graph{{s.upper, s.lower}, {s.lower, s.upper}, {s.upper, s.upper}} {
		nearV := near[1].of(v)
		for k, word := range near[0].of(u) {
			for both := word & nearV[k]; both != 0; both &= both - 1 {
				if w := k<<6 + bits.TrailingZeros64(both); earlier(u, w) && earlier(v, w) {
					return w
				}
			}
		}
	}
	return -1
}

// tryOnRest settles the open edges of u that w is an apex of. This is for a vertex whose first edges to a far
// cluster, or to its own copies, all come in one span.
func (s *linkSearch) tryOnRest(u, w int, open bitset) {
	s.edges = append(s.edges[:0], indexOf(u, w).edge())
	old, near := s.lower.of(w), s.upper.of(w)
	for k, word := range open {
		for word &= near[k]; word != 0; word &= word - 1 {
			v := k<<6 + bits.TrailingZeros64(word)
			if s.edges = append(s.edges, Edge{v, u}); !old.has(v) {
				s.edges = append(s.edges, indexOf(v, w).edge())
			}
		}
	}
	s.measure()
	for k := 1; k < len(s.edges); k++ {
		v, m := s.edges[k].U, s.measured(k)
		served := s.measured(0).before(m)
		if !old.has(v) {
			k++
			served = served && s.measured(k).before(m)
		}
		if served {
			open.drop(v)
			s.note(u, v, w)
		}
	}
}

func (s *linkSearch) measure() {
	s.scales = slices.Grow(s.scales[:0], len(s.edges))[:len(s.edges)]
	s.levels.source.Scales(s.scales, s.edges)
}

func (s *linkSearch) measured(k int) filteredEdge { return filtered(s.edges[k], s.scales[k]) }
