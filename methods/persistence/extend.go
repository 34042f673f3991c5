package persistence

import (
	"math/bits"
	"slices"
)

// extend gives c's cocycle, on each new edge, the value that makes its coboundary zero on the cofacet at the edge's
// apex. It leaves the rows of the cocycle in b.rows.
func (b *batch) extend(c *class) {
	z := &b.cohomology.cocycles
	for v := range b.rows {
		b.rows[v] = b.cohomology.zero
	}
	for _, v := range c.vertices {
		b.rows[v] = z.at(c, int(v)).row
	}
	open := make(bitset, b.upper.words)
	for row, shared := range b.links.shared {
		changed := false
		for len(shared) > 0 {
			count := 1
			for count < len(shared) && shared[count].vertex == shared[0].vertex {
				count++
			}
			changed = b.extendRow(shared[:count], open) || changed
			shared = shared[count:]
		}
		if changed {
			b.commit(c, row)
		}
	}
	for _, e := range b.links.single {
		u, v := e.index.high(), e.index.low()
		if b.upper.of(u).has(v) && b.rows[u].has(e.apex) != b.rows[v].has(e.apex) {
			b.rowAt(c, u).add(v)
			b.rowAt(c, v).add(u)
		}
	}
}

func (b *batch) inSupport(v uint16) bool { return &b.rows[v][0] != &b.cohomology.zero[0] }

// rowAt returns c's row at v for writing.
func (b *batch) rowAt(c *class, v int) bitset {
	if !b.inSupport(uint16(v)) {
		b.rows[v] = b.cohomology.cocycles.at(c, v).row
	}
	return b.rows[v]
}

// extendRow puts the values on the new edges of one vertex into b.pending, and reports whether any may be 1.
func (b *batch) extendRow(apexes []sharedApex, open bitset) bool {
	u := int(apexes[0].vertex)
	if !b.inSupport(uint16(u)) && !slices.ContainsFunc(apexes, func(w sharedApex) bool { return b.inSupport(w.apex) }) {
		return false
	}
	s := b.span()
	open = s.fresh(u, open)
	values := b.pending.of(u & 63)[:len(open)]
	for _, each := range apexes {
		w := int(each.apex)
		toW, fromW, nearW := -bit(b.rows[u].has(w)), b.rows[w][:len(open)], s.lower.of(w)[:len(open)]
		for k, word := range open {
			values[k] |= word & nearW[k] & (toW ^ fromW[k])
			open[k] = word &^ nearW[k]
		}
	}
	return true
}

// commit moves the pending values of a row of tiles into the cocycle, at both ends of each edge.
func (b *batch) commit(c *class, row int) {
	var t tile
	for column := range row + 1 {
		b.pending.read(&t, 0, column)
		var ends uint64
		for i, word := range &t {
			if ends |= word; word != 0 {
				b.rowAt(c, 64*row+i)[column] |= word
			}
		}
		if ends != 0 {
			transpose(&t)
		}
		for ; ends != 0; ends &= ends - 1 {
			i := bits.TrailingZeros64(ends)
			b.rowAt(c, 64*column+i)[row] |= t[i]
		}
	}
	clear(b.pending.bits)
}
