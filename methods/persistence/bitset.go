package persistence

import (
	"iter"
	"math/bits"
)

// bitset is a set of vertices. Its length is a multiple of wordsPerBlock.
type bitset []uint64

// wordsPerBlock is a cache line, and two vector registers.
const wordsPerBlock = 8

func wordsFor(n int) int { return (n/(64*wordsPerBlock) + 1) * wordsPerBlock }

func (b bitset) has(v int) bool { return b[v>>6]>>(v&63)&1 != 0 }
func (b bitset) add(v int)      { b[v>>6] |= 1 << (v & 63) }

// first returns the least member, or -1 if there is none.
func (b bitset) first() int {
	for k, word := range b {
		if word != 0 {
			return k<<6 + bits.TrailingZeros64(word)
		}
	}
	return -1
}

func (b bitset) count() int {
	total := 0
	for _, word := range b {
		total += bits.OnesCount64(word)
	}
	return total
}

func (b bitset) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range b {
			for ; word != 0; word &= word - 1 {
				if !yield(k<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// toggle replaces b by its symmetric difference with other, and returns the union of the words of the result.
func (b bitset) toggle(other bitset) (folded uint64) {
	for k, word := range other[:len(b)] {
		b[k] ^= word
		folded |= b[k]
	}
	return folded
}

// remove takes the members of other out of b, and reports whether any are left.
func (b bitset) remove(other bitset) bool {
	var left uint64
	for k, word := range other[:len(b)] {
		b[k] &^= word
		left |= b[k]
	}
	return left != 0
}

// graph holds a bitset for each vertex.
type graph struct {
	words int
	bits  []uint64
}

func newGraph(n int) graph {
	g := graph{words: wordsFor(n), bits: make([]uint64, n*wordsFor(n))}
	preferHugePages(g.bits)
	return g
}

func (g graph) of(v int) bitset { return g.bits[v*g.words : (v+1)*g.words] }

func (g graph) join(u, v int) {
	g.bits[u*g.words+v>>6] |= 1 << (v & 63)
	g.bits[v*g.words+u>>6] |= 1 << (u & 63)
}

// include adds the edges of lower, in which each vertex lists only the neighbours before it.
func (g graph) include(lower graph, n int) {
	var block [64]uint64
	for top := 0; top < n; top += 64 {
		height := min(64, n-top)
		for left := 0; left <= top; left += 64 {
			clear(block[height:])
			for i := range height {
				block[i] = lower.of(top + i)[left>>6]
				g.of(top + i)[left>>6] |= block[i]
			}
			transpose(&block)
			for i := range min(64, n-left) {
				g.of(left + i)[top>>6] |= block[i]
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
