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
func (b bitset) flip(v int)     { b[v>>6] ^= 1 << (v & 63) }
func (b bitset) drop(v int)     { b[v>>6] &^= 1 << (v & 63) }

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

func (b bitset) countCommon(other bitset) int {
	total := 0
	for k, word := range other[:len(b)] {
		total += bits.OnesCount64(word & b[k])
	}
	return total
}

// fill makes b the first n vertices.
func (b bitset) fill(n int) {
	for k := range b {
		b[k] = 1<<min(max(n-64*k, 0), 64) - 1
	}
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

// keep replaces b by its intersection with other, and returns the union of the words of the result.
func (b bitset) keep(other bitset) (folded uint64) {
	for k, word := range other[:len(b)] {
		b[k] &= word
		folded |= b[k]
	}
	return folded
}

// include adds the members of other to b.
func (b bitset) include(other bitset) {
	for k, word := range other[:len(b)] {
		b[k] |= word
	}
}

// remove takes the members of other out of b.
func (b bitset) remove(other bitset) {
	for k, word := range other[:len(b)] {
		b[k] &^= word
	}
}

// firstCommon returns the least member of both b and other, or -1 if there is none.
func (b bitset) firstCommon(other bitset) int {
	for k, word := range other[:len(b)] {
		if both := word & b[k]; both != 0 {
			return k<<6 + bits.TrailingZeros64(both)
		}
	}
	return -1
}
