package persistence

import (
	"context"
	"iter"
	"math"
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

// fresh makes open, of wordsFor(u) words, the vertices before u that the span joins to it.
func (s *span) fresh(u int, open bitset) {
	difference(open, s.upper.of(u), s.lower.of(u))
	open[u>>6] &= 1<<(u&63) - 1
	clear(open[u>>6+1:])
}

// sharedApex was a neighbour of the vertex before the span. It serves the vertex's new edges to its own old neighbours.
type sharedApex struct{ vertex, apex uint16 }

// singleApex serves one edge, by way of an earlier edge of the span.
type singleApex struct {
	filteredEdge
	apex int
}

// links holds what is known of the links of a span's edges. That stays true if some of its first edges are added.
type links struct {
	empty    []filteredEdge // in order
	single   []singleApex   // in order
	rows     []linkSearch   // one for each row of tiles, with its shared apexes
	unshared int            // the edges that no shared apex serves
}

// search finds the empty links of a span and, if asked, apexes for the other edges. It gives up if the unshared edges
// exceed limit, or are too many to list.
func (l *links) search(ctx context.Context, s span, apexes bool, limit int) (complete bool, err error) {
	const mostPerVertex = 16
	n := s.levels.n
	if l.rows == nil {
		l.rows = make([]linkSearch, tilesFor(n))
	}
	var listed, tried atomic.Int64
	tooMany := func() bool { return listed.Load() > int64(mostPerVertex*n) || tried.Load() > int64(limit) }
	err = parallel.For(ctx, len(l.rows), 1, func(turn, _ int) {
		row := len(l.rows) - 1 - turn // the longest first
		search := &l.rows[row]
		search.span, search.keep, search.shared, search.single = s, apexes, search.shared[:0], search.single[:0]
		for u := 64 * row; u < min(64*row+64, n) && !tooMany(); u++ {
			before := len(search.single)
			if unshared := search.searchRow(u); unshared > 0 {
				tried.Add(int64(unshared))
				listed.Add(int64(len(search.single) - before))
			}
		}
	})
	if err != nil || tooMany() {
		return false, err
	}
	l.unshared = int(tried.Load())
	l.order(s.levels.source)
	return true, nil
}

// order measures and sorts the edges that the rows have listed.
func (l *links) order(source Source) {
	measured := l.empty[:0]
	l.single = l.single[:0]
	for i := range l.rows {
		l.single = append(l.single, l.rows[i].single...)
	}
	for _, e := range l.single {
		measured = append(measured, e.filteredEdge)
	}
	lookUp(source, measured)
	for k, m := range measured {
		l.single[k].filteredEdge = m
	}
	l.empty = measured[:0]
	slices.SortFunc(l.single, func(a, b singleApex) int { return a.compare(b.filteredEdge) })
	l.single = slices.DeleteFunc(l.single, func(e singleApex) bool {
		if e.apex < 0 {
			l.empty = append(l.empty, e.filteredEdge)
		}
		return e.apex < 0
	})
}

// forget drops the edges up to m.
func (l *links) forget(m filteredEdge) {
	l.empty = slices.DeleteFunc(l.empty, func(e filteredEdge) bool { return !m.before(e) })
	l.single = slices.DeleteFunc(l.single, func(e singleApex) bool { return !m.before(e.filteredEdge) })
}

// linkSearch searches a row of tiles.
type linkSearch struct {
	span
	keep     bool // the apexes are wanted, and not only the empty links
	shared   []sharedApex
	single   []singleApex // without their scales; the apex of an empty link is -1
	unshared int          // edges of this row that no shared apex serves
	open     bitset
	edges    []Edge
	scales   []float64
	doubtful []doubtfulApex
}

// fewSingles is as many edges of a row as are settled one by one, before an apex is tried on the rest.
const fewSingles = 8

// searchRow settles the new edges from u to the vertices before it, and returns how many of them share no apex.
func (s *linkSearch) searchRow(u int) (unshared int) {
	if s.open == nil {
		s.open = make(bitset, s.upper.words)
	}
	open := s.open[:wordsFor(u)]
	s.fresh(u, open)
	s.unshared = 0
	for {
		var apexes [16]uint16
		count, v := shareApexes(&apexes, open, &s.lower, u)
		if s.keep {
			for _, w := range apexes[:count] {
				s.shared = append(s.shared, sharedApex{uint16(u), w})
			}
		}
		if v >= 0 {
			open.drop(v)
			w := s.apex(u, v)
			if s.note(u, v, w); w >= 0 && s.unshared > fewSingles && !s.lower.of(u).has(w) {
				s.tryOnRest(u, w, open)
			}
		} else if count < len(apexes) {
			return s.unshared
		}
	}
}

func (s *linkSearch) note(u, v, apex int) {
	s.unshared++
	if s.keep || apex < 0 {
		s.single = append(s.single, singleApex{filteredEdge{index: indexOf(u, v)}, apex})
	}
}

// apex returns a vertex with earlier edges to both u and v, or -1. Levels tell for most vertices. The scales for the
// others are asked for in lots, as a source takes as long for one as for a vector of them.
func (s *linkSearch) apex(u, v int) int {
	const lot = 15
	edge := indexOf(u, v)
	level, slack := s.levels.at(edge), s.levels.slack()
	s.edges, s.doubtful = append(s.edges[:0], edge.edge()), s.doubtful[:0]
	for w := range s.commonNeighbours(u, v) {
		before, later := len(s.edges), false
		for _, end := range [...]int{u, v} {
			if other := indexOf(end, w); !later && !s.lower.of(end).has(w) {
				if ahead := s.levels.at(other) - level; max(ahead, -ahead) <= slack {
					s.edges = append(s.edges, other.edge())
				} else {
					later = ahead > 0
				}
			}
		}
		switch {
		case later:
			s.edges = s.edges[:before]
		case len(s.edges) == before:
			return w
		default:
			s.doubtful = append(s.doubtful, doubtfulApex{w, before, len(s.edges)})
		}
		if len(s.edges) >= lot {
			if w := s.settleDoubts(); w >= 0 {
				return w
			}
		}
	}
	return s.settleDoubts()
}

// commonNeighbours yields those that the span gives u and v. The neighbours that an end already has come first, as they
// need only one new edge.
func (s *span) commonNeighbours(u, v int) iter.Seq[int] {
	return func(yield func(int) bool) {
		nearU, nearV, oldU, oldV := s.upper.of(u), s.upper.of(v), s.lower.of(u), s.lower.of(v)
		for _, lacked := range [...][2]uint64{{math.MaxUint64, 0}, {0, math.MaxUint64}, {math.MaxUint64, math.MaxUint64}} {
			for k, word := range nearU {
				for word &= nearV[k] & (oldU[k] ^ lacked[0]) & (oldV[k] ^ lacked[1]); word != 0; word &= word - 1 {
					if !yield(k<<6 + bits.TrailingZeros64(word)) {
						return
					}
				}
			}
		}
	}
}

// doubtfulApex is an apex of the first edge in a list if the one or two in a range of it are earlier.
type doubtfulApex struct{ vertex, from, to int }

// settleDoubts returns the first doubtful vertex that is an apex, or else forgets them all and returns -1.
func (s *linkSearch) settleDoubts() int {
	if len(s.doubtful) == 0 {
		return -1
	}
	s.measure()
	first := slices.IndexFunc(s.doubtful, func(d doubtfulApex) bool {
		return s.measured(d.from).before(s.measured(0)) && s.measured(d.to-1).before(s.measured(0))
	})
	if first >= 0 {
		return s.doubtful[first].vertex
	}
	s.edges, s.doubtful = s.edges[:1], s.doubtful[:0]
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
