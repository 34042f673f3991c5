package persistence

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"flowtopo/methods/internal/parallel"
)

const (
	rowsPerTask  = 64
	maxLadder    = 2048 // rungs: enough to size a batch to within a few per cent
	firstBatch   = 12   // edges per vertex
	largestBatch = 8    // as a divisor of all edges, which bounds the memory for sorting
)

// queue hands out the edges in order, a batch at a time. Most filtrations have nothing left to tell long before
// their last edge, so an edge is not sorted until its batch is asked for.
type queue struct {
	edges   *Edges
	reached moment   // every edge up to here has been handed out or skipped
	ladder  []moment // a sorted random sample of the edges, whose rungs end the batches
	stride  int      // rungs in the next batch
	taken   graph    // for each vertex, its edges to earlier vertices up to reached
	fresh   graph    // those of them that the last advance added
	starts  []int    // where each row's fresh edges begin in a batch
	sorter  sorter
}

func newQueue(edges *Edges) *queue {
	n := edges.n
	q := &queue{edges: edges, taken: newGraph(n), fresh: newGraph(n), starts: make([]int, n+1)}
	random := rand.New(rand.NewPCG(1, 1)) // decides the size of the batches, and never the result
	for range min(maxLadder, len(edges.values)/8) {
		u, v := random.IntN(n), random.IntN(n)
		if u != v && edges.At(u, v) >= 0 {
			q.ladder = append(q.ladder, edges.moment(pairOf(u, v)))
		}
	}
	slices.SortFunc(q.ladder, moment.compare)
	q.restart()
	return q
}

// restart makes the batches small again.
func (q *queue) restart() { q.stride = 1 + len(q.ladder)*2*firstBatch/max(q.edges.n, 2*firstBatch) }

// rung returns how many rungs of the ladder are no later than m.
func (q *queue) rung(m moment) int {
	i, _ := slices.BinarySearchFunc(q.ladder, moment{m.scale, min(m.pair, lastPair-1) + 1}, moment.compare)
	return i
}

// isFar reports whether skipping the edges before m would save more than the pass over all edges that it costs.
func (q *queue) isFar(m moment) bool { return q.rung(m)-q.rung(q.reached) > len(q.ladder)/32 }

// next returns the next edges, no later than end. The batch is valid until the next call.
func (q *queue) next(ctx context.Context, end moment) ([]key, error) {
	if i := q.rung(q.reached) + q.stride; i < len(q.ladder) {
		end = earlier(end, q.ladder[i])
	}
	q.stride = min(2*q.stride, 1+len(q.ladder)/largestBatch)
	keyOf := newKeyScale(q.reached.scale, end.scale)
	if err := q.advance(ctx, end); err != nil {
		return nil, err
	}

	batch := q.sorter.buffer(q.starts[q.edges.n])
	invalid := make([]bool, q.edges.n)
	err := parallel.For(ctx, q.edges.n, rowsPerTask, func(from, to int) {
		for u := from; u < to; u++ {
			row, i := q.edges.Row(u), q.starts[u]
			for v := range q.fresh.of(u)[:(u+63)/64].members() {
				if !(row[v] >= 0) {
					invalid[u] = true
				}
				batch[i] = keyOf.key(row[v], pair(u<<16|v))
				i++
			}
		}
	})
	if err != nil {
		return nil, err
	}
	if u := slices.Index(invalid, true); u >= 0 { // a NaN or a negative scale always falls in the first batch
		v := slices.IndexFunc(q.edges.Row(u), func(scale float64) bool { return !(scale >= 0) })
		return nil, fmt.Errorf("the edge between vertices %d and %d has scale %v: it must be 0 or more", v, u, q.edges.At(u, v))
	}
	return q.sorter.sort(ctx, q.edges)
}

// advance marks the edges up to end as taken.
func (q *queue) advance(ctx context.Context, end moment) error {
	err := parallel.For(ctx, q.edges.n, rowsPerTask, func(from, to int) {
		for u := from; u < to; u++ {
			taken, fresh := q.taken.of(u), q.fresh.of(u)[:(u+63)/64]
			markUpTo(fresh, q.edges.Row(u), end)
			for k, word := range fresh {
				taken[k], fresh[k] = word, word&^taken[k]
			}
			q.starts[u+1] = fresh.count()
		}
	})
	for u := range q.edges.n {
		q.starts[u+1] += q.starts[u]
	}
	q.reached = end
	return err
}

// markUpTo marks the edges of a row that are no later than end.
func markUpTo(marks bitset, row []float64, end moment) {
	u := len(row)
	if u < end.pair.high() {
		markNotAbove(marks, row, end.scale)
		return
	}
	markNotAbove(marks, row, math.Nextafter(end.scale, -1))
	if u == end.pair.high() {
		for v, scale := range row[:min(u, end.pair.low()+1)] {
			if scale == end.scale {
				marks.add(v)
			}
		}
	}
}
