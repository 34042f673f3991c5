package persistence

import (
	"context"
	"math"
	"slices"
	"sync"

	"flowtopo/methods/internal/parallel"
)

// An edge is lonely if its ends have no common neighbour when it enters. Only a lonely edge can join two components
// or start a loop, and finding them needs no sorting: (u,v) is not lonely if a witness w has earlier edges to both.
// Nearly always, one of the few vertices nearest to v is a witness.

const nearCount = 8

// near is one of the vertices nearest to another.
type near struct {
	scale  float64
	vertex int32
	lower  uint32 // 1 if it is numbered before the other, and so wins ties
}

// lonelySearch finds the lonely edges among those that are not yet in a graph.
type lonelySearch struct {
	edges      *Edges
	neighbours graph
	nearest    [nearCount][]near // by closeness, then by vertex
}

// lonelyEdges returns, in order, the lonely edges up to end, given the graph of all edges up to some earlier moment.
func lonelyEdges(ctx context.Context, edges *Edges, neighbours graph, end moment) ([]moment, error) {
	n := edges.n
	s := lonelySearch{edges: edges, neighbours: neighbours}
	for k := range s.nearest {
		s.nearest[k] = make([]near, n)
	}
	err := parallel.For(ctx, n, rowsPerTask, func(from, to int) {
		for v := from; v < to; v++ {
			s.findNearest(v)
		}
	})
	if err != nil {
		return nil, err
	}

	var lonely []moment
	var lock sync.Mutex
	err = parallel.For(ctx, n, rowsPerTask, func(from, to int) {
		open, list, witness := make(bitset, neighbours.words), make([]uint16, to), 0
		for u := from; u < to; u++ {
			for _, v := range s.sift(u, s.candidates(u, end, open, list)) {
				m := edges.moment(pairOf(u, int(v)))
				if !s.findWitness(m, &witness) {
					lock.Lock()
					lonely = append(lonely, m)
					lock.Unlock()
				}
			}
		}
	})
	slices.SortFunc(lonely, moment.compare)
	return lonely, err
}

func (s *lonelySearch) findNearest(v int) {
	var best [nearCount]near
	for k := range best {
		best[k] = near{scale: math.Inf(1), vertex: int32(v)}
	}
	offer := func(w int) {
		scale := s.edges.At(v, w)
		if w == v || scale >= best[nearCount-1].scale {
			return
		}
		k := nearCount - 1
		for ; k > 0 && scale < best[k-1].scale; k-- {
			best[k] = best[k-1]
		}
		best[k] = near{scale, int32(w), uint32(bit(w < v))}
	}
	if s.neighbours.of(v).count() >= nearCount {
		for w := range s.neighbours.of(v).members() {
			offer(w)
		}
	} else {
		for w := range s.edges.n {
			offer(w)
		}
	}
	for k := range best {
		s.nearest[k][v] = best[k]
	}
}

// candidates lists the v before u whose edge to u is still to come and has no witness in the graph so far.
func (s *lonelySearch) candidates(u int, end moment, open bitset, list []uint16) []uint16 {
	open = open[:(u+63)/64]
	markUpTo(open, s.edges.Row(u), end)
	open.remove(s.neighbours.of(u))
	tried := 0
	for w := range s.neighbours.of(u).members() {
		if tried++; !open.remove(s.neighbours.of(w)) || tried == 32 {
			break
		}
	}
	list = list[:0]
	for v := range open.members() {
		list = append(list, uint16(v))
	}
	return list
}

// sift drops the candidates v for which a vertex near v and before u is a witness. It reads only row u, and has no
// branch that is hard to predict.
func (s *lonelySearch) sift(u int, list []uint16) []uint16 {
	row := s.edges.Row(u)
	for _, nearest := range s.nearest {
		kept := uint64(0)
		for _, v := range list {
			w := nearest[v]
			direct, other := magnitude(row[v]), magnitude(row[min(int(w.vertex), u-1)])
			list[kept] = v
			kept += bit(int(w.vertex) >= u) | bit(other >= direct+uint64(w.lower)) | bit(w.scale > row[v])
		}
		list = list[:kept]
	}
	return list
}

// findWitness tries the last witness found, then the vertices near either end, then all.
func (s *lonelySearch) findWitness(m moment, last *int) bool {
	u, v := m.pair.high(), m.pair.low()
	try := func(w int) bool {
		if w != u && w != v && s.edges.moment(pairOf(u, w)).before(m) && s.edges.moment(pairOf(v, w)).before(m) {
			*last = w
			return true
		}
		return false
	}
	if try(*last) {
		return true
	}
	for _, nearest := range s.nearest {
		if try(int(nearest[u].vertex)) || try(int(nearest[v].vertex)) {
			return true
		}
	}
	for w := range s.edges.n {
		if try(w) {
			return true
		}
	}
	return false
}
