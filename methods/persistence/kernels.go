package persistence

import (
	"math"
	"math/bits"
)

// The kernels in this file have vector forms in kernels_amd64.s, which are tested against them.

// quantisePortable sets each code to the number of steps of 2^shift by which the upper 32 bits of its scale exceed
// base, from 0 to 255. It reports whether all the scales are 0 or more.
func quantisePortable(codes []uint8, scales []float64, base int32, shift uint) (valid bool) {
	valid = true
	for k, scale := range scales {
		codes[k] = uint8(min((max(upperBits(scale), base)-base)>>(shift&31), math.MaxUint8))
		valid = valid && scale >= 0
	}
	return valid
}

func upperBits(scale float64) int32 { return int32(math.Float64bits(scale) >> 32) }

// slicePortable writes the complement of 64 codes into one row of a tile: bit k of each goes to plane k.
func slicePortable(planes []tile, row int, codes *[64]uint8) {
	var eights [8]uint64
	for k, code := range codes {
		eights[k/8] |= uint64(^code) << (k % 8 * 8)
	}
	for k := range planes {
		var word uint64
		for i, eight := range eights {
			word |= (eight >> k & 0x0101010101010101) * 0x0102040810204080 >> 56 << (8 * i) // gathers a bit of each byte
		}
		planes[k][row] = word
	}
}

// markBelowPortable marks the edges of a tile whose codes are less than limit, by the comparison on a bit-sliced
// index (O'Neil and Quass 1997). The limit must fit the planes.
func markBelowPortable(marks *tile, planes []tile, limit int) {
	*marks = tile{}
	for k := range planes {
		either := -uint64(limit >> k & 1)
		for row, zeros := range &planes[k] {
			marks[row] = marks[row]&zeros | either&(marks[row]|zeros)
		}
	}
}

// transposePortable mirrors a tile by swapping ever smaller off-diagonal quarters (Warren, Hacker's Delight, 7-3).
func transposePortable(t *tile) {
	for size, mask := 32, uint64(0xffffffff); size > 0; size, mask = size/2, mask^mask<<(size/2) {
		for i := 0; i < 64; i = (i + size + 1) &^ size {
			swap := (t[i]>>size ^ t[i+size]) & mask
			t[i] ^= swap << size
			t[i+size] ^= swap
		}
	}
}

// appendEdgesPortable lists the marks of a tile whose corner is the edge between u and v.
func appendEdgesPortable(edges []Edge, marks *tile, u, v int) []Edge {
	for i, word := range marks {
		for ; word != 0; word &= word - 1 {
			edges = append(edges, Edge{u + bits.TrailingZeros64(word), v + i})
		}
	}
	return edges
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// parities says which sums a cocycle has on the paths u-w-v through the common neighbours w of an edge's ends.
type parities uint8

const (
	someEven parities = 1 << iota
	someOdd
)

// oddWith reports whether one of the paths makes an odd triangle with an edge on which the cocycle has the given value.
func (p parities) oddWith(one bool) bool { return p&(someOdd>>bit(one)) != 0 }

// pathParitiesPortable takes the neighbours of u and v, and the cocycle's rows at u and v.
func pathParitiesPortable(nu, nv, zu, zv bitset) parities {
	var even, odd uint64
	nv, zu, zv = nv[:len(nu)], zu[:len(nu)], zv[:len(nu)]
	for k := range nu {
		link, sum := nu[k]&nv[k], zu[k]^zv[k]
		even |= link &^ sum
		odd |= link & sum
	}
	return parities(bit(even != 0) | bit(odd != 0)<<1)
}

// foldCommonPortable returns the union of the words of the intersection of a and b.
func foldCommonPortable(a, b bitset) (folded uint64) {
	for k, word := range b[:len(a)] {
		folded |= a[k] & word
	}
	return folded
}

// differencePortable sets into to the members of a that b lacks.
func differencePortable(into, a, b bitset) {
	for k := range into {
		into[k] = a[k] &^ b[k]
	}
}

// shareApexesPortable finds a common neighbour of u and the first open vertex, drops all its neighbours from open, and
// repeats that. It stops when open is empty or apexes full, or else returns the vertex that has no common neighbour.
func shareApexesPortable(apexes *[16]uint16, open bitset, g *graph, u int) (count, stuck int) {
	for ; count < len(apexes); count++ {
		v := open.first()
		if v < 0 {
			break
		}
		w := g.of(u).firstCommon(g.of(v))
		if w < 0 {
			return count, v
		}
		open.remove(g.of(w))
		apexes[count] = uint16(w)
	}
	return count, -1
}

// extendThroughPortable moves the open neighbours of an apex into values, if the path to them through it is odd. It takes
// the cocycle's row at the apex, and its value on the edge to the apex in every bit.
func extendThroughPortable(values, open, near, fromApex bitset, toApex uint64) {
	for k, word := range open {
		values[k] |= word & near[k] & (toApex ^ fromApex[k])
		open[k] = word &^ near[k]
	}
}
