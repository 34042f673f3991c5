package persistence

import (
	"cmp"
	"math"
)

// edgeIndex packs an edge's two vertices, the higher in the upper half. Indices sort as the rows are stored, which is
// the colexicographic order.
type edgeIndex uint32

const lastIndex = edgeIndex(math.MaxUint32)

func indexOf(u, v int) edgeIndex { return edgeIndex(max(u, v)<<16 | min(u, v)) }

func (p edgeIndex) high() int  { return int(p >> 16) }
func (p edgeIndex) low() int   { return int(p & 0xffff) }
func (p edgeIndex) edge() Edge { return Edge{p.low(), p.high()} }

// filteredEdge is an edge with its filtration value, and so a place in the filtration order: by scale, and ties by index.
type filteredEdge struct {
	scale float64
	index edgeIndex
}

func filtered(e Edge, scale float64) filteredEdge {
	return filteredEdge{scale, edgeIndex(e.V<<16 | e.U)}
}

func (m filteredEdge) before(other filteredEdge) bool {
	return m.scale < other.scale || m.scale == other.scale && m.index < other.index
}

func (m filteredEdge) compare(other filteredEdge) int {
	if m.scale == other.scale {
		return cmp.Compare(m.index, other.index)
	}
	return 1 - 2*int(bit(m.scale < other.scale))
}

// magnitude returns an integer that sorts as a scale does, with -0 equal to 0.
func magnitude(scale float64) uint64 { return math.Float64bits(scale) &^ (1 << 63) }
