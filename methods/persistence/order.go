package persistence

import (
	"cmp"
	"math"
)

// pair packs an edge's two vertices, the higher in the upper half, so that pairs sort as the rows are stored.
type pair uint32

const lastPair = pair(math.MaxUint32)

func pairOf(u, v int) pair { return pair(max(u, v)<<16 | min(u, v)) }

func (p pair) high() int  { return int(p >> 16) }
func (p pair) low() int   { return int(p & 0xffff) }
func (p pair) edge() Edge { return Edge{p.low(), p.high()} }

// moment is a place in the order in which edges enter the filtration: by scale, and ties by pair.
type moment struct {
	scale float64
	pair  pair
}

func momentOf(e Edge, scale float64) moment { return moment{scale, pair(e.V<<16 | e.U)} }

func (m moment) before(other moment) bool {
	return m.scale < other.scale || m.scale == other.scale && m.pair < other.pair
}

func (m moment) compare(other moment) int {
	if m.scale == other.scale {
		return cmp.Compare(m.pair, other.pair)
	}
	return cmp.Compare(m.scale, other.scale)
}

// magnitude returns an integer that sorts as a scale does, with -0 equal to 0.
func magnitude(scale float64) uint64 { return math.Float64bits(scale) &^ (1 << 63) }
