package persistence

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"flowtopo/methods/internal/parallel"
)

// An edge is lonely if its ends have no common neighbour when it enters. Only a lonely edge can join two components
// or start a loop, and finding them needs no sorting: (u,v) is not lonely if a witness w has earlier edges to both.
// A witness in a graph of earlier edges speaks for all its neighbours at once, so doubling the graph again and again
// rules out nearly all edges a word at a time.

// scout goes ahead of the sweep to find the lonely edges.
type scout struct {
	span    // from reached to the end of the next search
	ladder  ladder
	reached moment
	found   []moment // the lonely edges up to reached that are not yet handed out, in order
}

// catchUp tells the scout that the sweep has come to m, with the given graph.
func (s *scout) catchUp(m moment, neighbours graph) {
	for len(s.found) > 0 && !m.before(s.found[0]) {
		s.found = s.found[1:]
	}
	if s.behind.bits == nil {
		s.behind, s.ahead = newGraph(s.edges.n), newGraph(s.edges.n)
	}
	if s.reached.before(m) {
		s.reached = m
		copy(s.behind.bits, neighbours.bits)
	}
}

// next returns the next lonely edge up to end, if there is one.
func (s *scout) next(ctx context.Context, end moment) (m moment, found bool, err error) {
	for len(s.found) == 0 {
		if s.reached == end {
			return m, false, nil
		}
		if err := s.search(ctx, s.ladder.climb(s.reached, s.ladder.height(s.reached), end)); err != nil {
			return m, false, err
		}
	}
	m, s.found = s.found[0], s.found[1:]
	return m, true, nil
}

func (s *scout) search(ctx context.Context, end moment) error {
	if err := s.ahead.grow(ctx, s.edges, end); err != nil {
		return err
	}
	// Where all the new edges tie, they enter row by row, so those among earlier vertices are already there.
	settled := s.behind
	if end.scale == s.reached.scale {
		settled = s.ahead
	}
	var lock sync.Mutex
	err := parallel.For(ctx, s.edges.n, rowsPerTask, func(from, to int) {
		var found []moment
		open, spare := make(bitset, s.ahead.words), make(bitset, s.ahead.words)
		for u := from; u < to; u++ {
			found = s.searchRow(u, s.fresh(u, open), spare, settled, found)
		}
		lock.Lock()
		defer lock.Unlock()
		s.found = append(s.found, found...)
	})
	slices.SortFunc(s.found, moment.compare)
	s.reached, s.behind, s.ahead = end, s.ahead, s.behind
	return err
}

// searchRow appends the lonely edges among the open ones of u.
func (s *scout) searchRow(u int, open, spare bitset, settled graph, found []moment) []moment {
	for k := range open {
		for open[k] != 0 {
			v := k<<6 + bits.TrailingZeros64(open[k])
			open[k] &= open[k] - 1
			if w := s.behind.of(u).firstCommon(s.behind.of(v)); w >= 0 {
				open[k:].remove(s.behind.of(w)[k:])
				continue
			}
			m := s.edges.moment(pairOf(u, v))
			if w := s.witness(m); w < 0 {
				found = append(found, m)
			} else if open[k:].count() > len(open)/4 { // w serves those of its neighbours that u joins later
				markUpTo(spare, s.edges.Row(u), s.edges.moment(pairOf(u, w)))
				for i, neighbours := range settled.of(w)[:len(open)] {
					open[i] &^= neighbours &^ spare[i]
				}
			}
		}
	}
	return found
}
