package persistence

import (
	"context"
	"fmt"
	"slices"

	"flowtopo/methods/internal/parallel"
)

const (
	rowsPerTask  = 64
	largestBatch = 12 // as a divisor of all edges, which bounds the memory for sorting
)

// queue hands out the edges in order, a batch at a time. Most filtrations have nothing left to tell long before
// their last edge, so an edge is not sorted until its batch is asked for.
type queue struct {
	edges   *Edges
	ladder  ladder
	reached moment // every edge up to here has been handed out or skipped
	stride  int    // rungs in the next batch
	piles   []pile
	batch   []key
}

func newQueue(edges *Edges) *queue {
	q := &queue{edges: edges, ladder: newLadder(edges)}
	q.stride = q.ladder.least
	// Fresh pages cost more than the sorting, so there is room for the largest batch, and half as much again, at once.
	room := func(rows int) int { return rows * (rows - 1) / 2 / largestBatch * 3 / 2 }
	memory := allocate[key](2 * room(edges.n))
	for from := 0; from < edges.n; from += rowsPerTask {
		q.piles = append(q.piles, pile{keys: memory[room(from):room(from):room(min(from+rowsPerTask, edges.n))]})
	}
	q.batch = memory[room(edges.n):]
	return q
}

// skipTo passes over the edges up to m, and makes the batches small again.
func (q *queue) skipTo(m moment) { q.reached, q.stride = m, q.ladder.least }

// nextEnd returns where the next batch ends.
func (q *queue) nextEnd(end moment) moment { return q.ladder.climb(q.reached, q.stride, end) }

// pass moves past the batch that ends at m, to a larger one.
func (q *queue) pass(m moment) {
	q.reached, q.stride = m, min(2*q.stride, max(q.ladder.least, q.edges.n/largestBatch))
}

// next returns the next edges, no later than end, given the graph of those before. They are valid until the next call.
func (q *queue) next(ctx context.Context, taken graph, end moment) ([]key, error) {
	n := q.edges.n
	end = q.nextEnd(end)
	low, high := q.ladder.bulk()
	ranks := newRanking(max(low, q.reached.scale), min(high, end.scale), q.stride*n/2)
	q.pass(end)

	err := parallel.For(ctx, n, rowsPerTask, func(from, to int) {
		pile, marks := &q.piles[from/rowsPerTask], make(bitset, taken.words)
		pile.reset()
		for u := from; u < to; u++ {
			fresh := marks[:len(taken.before(u))]
			markUpTo(fresh, q.edges.Row(u), end)
			fresh.remove(taken.of(u))
			pile.add(q.edges.Row(u), fresh, ranks)
		}
	})
	if err != nil {
		return nil, err
	}
	for i := range q.piles {
		if q.piles[i].invalid { // a NaN or a negative scale always falls in the first batch
			return nil, q.describeInvalid(q.piles[i].keys)
		}
	}
	q.batch, err = sortPiles(ctx, q.batch, q.piles, ranks.parts, q.edges)
	return q.batch, err
}

func (q *queue) describeInvalid(keys []key) error {
	at := slices.IndexFunc(keys, func(k key) bool { return !(q.edges.moment(k.pair()).scale >= 0) })
	e := keys[at].pair().edge()
	return fmt.Errorf("the edge between vertices %d and %d has scale %v: it must be 0 or more", e.U, e.V, q.edges.At(e.U, e.V))
}
