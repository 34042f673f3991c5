package persistence

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
)

// An edge's link is the common neighbours of its ends when it enters. Only an edge with an empty link can join two
// components or start a class; in a metric these edges are the relative neighbourhood graph (Toussaint 1980). Any
// vertex of the link is a witness that it is not empty, and a witness from before the span serves for all its
// neighbours at once. So most edges are settled a word at a time, with no sorting and no scale.

// span is the edges between two cuts.
type span struct {
	levels        *levels
	behind, ahead graph // all edges up to each cut
}

// fresh returns the vertices before u that the span joins to it, in the memory of room.
func (s span) fresh(u int, room bitset) bitset {
	room = room[:tilesFor(u)]
	had := s.behind.of(u)[:len(room)]
	for k, word := range s.ahead.of(u)[:len(room)] {
		room[k] = word &^ had[k]
	}
	if u%64 != 0 {
		room[len(room)-1] &= 1<<(u%64) - 1
	}
	return room
}

// sharedWitness was a neighbour of the vertex before the span. It serves the vertex's new edges to its own old neighbours.
type sharedWitness struct{ vertex, witness uint16 }

// singleWitness serves one edge, by way of an earlier edge of the span.
type singleWitness struct {
	moment
	witness int
}

// links holds what is known of the links of a span's edges.
type links struct {
	empty  []moment          // in order
	shared [][]sharedWitness // for each row of tiles
	single []singleWitness   // in order
}

// forget drops the empty links up to m.
func (l *links) forget(m moment) {
	l.empty = slices.DeleteFunc(l.empty, func(empty moment) bool { return !m.before(empty) })
}

// searchLinks finds the empty links of a span and, if asked, witnesses for the other edges. It returns the number of
// edges that no shared witness serves, and gives up if they exceed patience, or are too many to list.
func searchLinks(ctx context.Context, s span, witnesses bool, patience int) (found links, hard int, err error) {
	const mostPerVertex = 16
	n := s.levels.n
	var listed, tried atomic.Int64
	tooMany := func() bool { return listed.Load() > int64(mostPerVertex*n) || tried.Load() > int64(patience) }
	searches := make([]linkSearch, tilesFor(n))
	err = parallel.For(ctx, len(searches), 1, func(turn, _ int) {
		row := len(searches) - 1 - turn // the longest first
		search := linkSearch{span: s, keep: witnesses}
		open := make(bitset, s.ahead.words)
		for u := 64 * row; u < min(64*row+64, n) && !tooMany(); u++ {
			before := len(search.single)
			search.searchRow(u, s.fresh(u, open))
			if search.hard > 0 {
				tried.Add(int64(search.hard))
				search.hard = 0
				listed.Add(int64(len(search.single) - before))
			}
		}
		searches[row] = search
	})
	if err != nil || tooMany() {
		return links{}, math.MaxInt, err
	}
	for _, search := range searches {
		found.shared, found.single = append(found.shared, search.shared), append(found.single, search.single...)
	}
	moments := make([]moment, len(found.single))
	for k, e := range found.single {
		moments[k] = e.moment
	}
	lookUp(s.levels.source, moments)
	for k := range found.single {
		found.single[k].moment = moments[k]
	}
	slices.SortFunc(found.single, func(a, b singleWitness) int { return a.compare(b.moment) })
	found.single = slices.DeleteFunc(found.single, func(e singleWitness) bool {
		if e.witness < 0 {
			found.empty = append(found.empty, e.moment)
		}
		return e.witness < 0
	})
	return found, int(tried.Load()), nil
}

// linkSearch searches some rows.
type linkSearch struct {
	span
	keep   bool // the witnesses are wanted, and not only the empty links
	shared []sharedWitness
	single []singleWitness // without their scales; the witness of an empty link is -1
	hard   int             // edges of this row that no shared witness serves
	edges  []Edge
	scales []float64
}

// fewSingles is as many edges of a row as are settled one by one, before a witness is tried on the rest.
const fewSingles = 8

// searchRow settles the open edges of u.
func (s *linkSearch) searchRow(u int, open bitset) {
	singles, nearU := 0, s.behind.of(u)
	for k := range open {
		for open[k] != 0 {
			v := k<<6 + bits.TrailingZeros64(open[k])
			open[k] &= open[k] - 1
			w := nearU.firstCommon(s.behind.of(v))
			if w < 0 {
				w = s.witness(u, v)
				s.note(u, v, w)
				if singles++; w >= 0 && singles > fewSingles && !nearU.has(w) {
					s.tryOnRest(u, w, open)
				}
				continue
			}
			open[k:].remove(s.behind.of(w)[k:])
			if s.keep {
				s.shared = append(s.shared, sharedWitness{uint16(u), uint16(w)})
			}
		}
	}
}

func (s *linkSearch) note(u, v, witness int) {
	s.hard++
	if s.keep || witness < 0 {
		s.single = append(s.single, singleWitness{moment{pair: pairOf(u, v)}, witness})
	}
}

// witness returns a vertex with earlier edges to both u and v, or -1.
func (s *linkSearch) witness(u, v int) int {
	edge := pairOf(u, v)
	level := s.levels.at(edge)
	earlier := func(a, b int) bool {
		if s.behind.of(a).has(b) {
			return true
		}
		other := pairOf(a, b)
		if otherLevel := s.levels.at(other); otherLevel != level {
			return otherLevel < level
		}
		s.edges = append(s.edges[:0], other.edge(), edge.edge())
		s.measure()
		return s.measured(0).before(s.measured(1))
	}
	// The neighbours that an end already has come first, as they need only one new edge.
	for _, near := range [...][2]graph{{s.ahead, s.behind}, {s.behind, s.ahead}, {s.ahead, s.ahead}} {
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

// tryOnRest settles the open edges of u that w is a witness for. This is for a vertex whose first edges to a far
// cluster, or to its own copies, all come in one span.
func (s *linkSearch) tryOnRest(u, w int, open bitset) {
	s.edges = append(s.edges[:0], pairOf(u, w).edge())
	old, near := s.behind.of(w), s.ahead.of(w)
	for k, word := range open {
		for word &= near[k]; word != 0; word &= word - 1 {
			v := k<<6 + bits.TrailingZeros64(word)
			if s.edges = append(s.edges, Edge{v, u}); !old.has(v) {
				s.edges = append(s.edges, pairOf(v, w).edge())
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

func (s *linkSearch) measured(k int) moment { return momentOf(s.edges[k], s.scales[k]) }
