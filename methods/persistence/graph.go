package persistence

import (
	"context"
	"math"

	"flowtopo/methods/internal/parallel"
)

// graph holds a bitset of neighbours for each vertex.
type graph struct {
	words int
	bits  []uint64
}

func newGraph(n int) graph { return graph{wordsFor(n), allocate[uint64](n * wordsFor(n))} }

func (g graph) of(v int) bitset { return g.bits[v*g.words : (v+1)*g.words] }

// before returns the words of v's bitset that hold the vertices before v.
func (g graph) before(v int) bitset { return g.of(v)[:(v+63)/64] }

func (g graph) join(u, v int) {
	g.bits[u*g.words+v>>6] |= 1 << (v & 63)
	g.bits[v*g.words+u>>6] |= 1 << (u & 63)
}

// grow makes g, which must hold no later edge, the graph of all edges up to end.
func (g graph) grow(ctx context.Context, edges *Edges, end moment) error {
	return parallel.For(ctx, edges.n, 64, func(top, bottom int) {
		for u := top; u < bottom; u++ {
			markUpTo(g.before(u), edges.Row(u), end)
		}
		g.mirror(top, bottom)
	})
}

// mirror copies the edges from up to 64 rows, starting at a multiple of 64, into the rows of the vertices before
// them. It writes only one column of words, so the calls for different rows can run at the same time.
func (g graph) mirror(top, bottom int) {
	var block [64]uint64
	for left := 0; left <= top; left += 64 {
		clear(block[bottom-top:])
		for u := top; u < bottom; u++ {
			block[u-top] = g.bits[u*g.words+left>>6]
		}
		transpose(&block)
		for v := left; v < min(left+64, bottom); v++ {
			g.bits[v*g.words+top>>6] |= block[v-left]
		}
	}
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

// transpose mirrors a square of bits by swapping ever smaller off-diagonal quarters.
func transpose(block *[64]uint64) {
	for size, mask := 32, uint64(0xffffffff); size > 0; size, mask = size/2, mask^mask<<(size/2) {
		for i := 0; i < 64; i = (i + size + 1) &^ size {
			swap := (block[i]>>size ^ block[i+size]) & mask
			block[i] ^= swap << size
			block[i+size] ^= swap
		}
	}
}
