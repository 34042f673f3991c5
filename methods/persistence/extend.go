package persistence

import "math/bits"

// extension gives a cocycle, on each new edge of a span, the value that makes its coboundary zero on the cofacet at the
// edge's apex.
type extension struct {
	cocycles *cocycles
	class    *class
	support  bitset   // the class's vertices
	rows     []bitset // its row at every vertex
	zero     bitset

	open    bitset
	pending graph  // the values on the new edges of a row of tiles
	columns bitset // the tiles of pending that are not zero
}

func newExtension(s *cohomology) *extension {
	n, words := s.neighbours.n, s.neighbours.words
	e := &extension{
		cocycles: &s.cocycles, support: make(bitset, words), rows: make([]bitset, n), zero: s.zero,
		open: make(bitset, words), pending: graph{64, words, make([]uint64, 64*words)}, columns: make(bitset, wordsFor(words)),
	}
	for v := range e.rows {
		e.rows[v] = e.zero
	}
	return e
}

// take makes c the class at hand.
func (e *extension) take(c *class) {
	for v := range e.support.members() {
		e.rows[v] = e.zero
	}
	clear(e.support)
	e.class = c
	for _, v := range c.vertices {
		e.rowAt(int(v))
	}
}

// rowAt returns the row at v for writing.
func (e *extension) rowAt(v int) bitset {
	if !e.support.has(v) {
		e.support.add(v)
		e.rows[v] = e.cocycles.at(e.class, v).row
	}
	return e.rows[v]
}

// throughShared extends to the edges whose apex has two old edges. A class that is born in the span is zero on them.
func (e *extension) throughShared(s span, rows []linkSearch) {
	for row := range rows {
		apexes := rows[row].shared
		for k := 0; k < len(apexes); k++ {
			if !e.support.has(int(apexes[k].apex)) { // no edge to it, or from it, is 1
				continue
			}
			u, first := apexes[k].vertex, k
			for first > 0 && apexes[first-1].vertex == u {
				first--
			}
			for k+1 < len(apexes) && apexes[k+1].vertex == u {
				k++
			}
			e.extendRow(&s, int(u), apexes[first:k+1])
		}
		e.commit(row)
	}
}

// extendRow puts the values on the new edges of u into pending.
func (e *extension) extendRow(s *span, u int, apexes []sharedApex) {
	open := e.open[:wordsFor(u)]
	s.fresh(u, open)
	values := e.pending.of(u & 63)[:len(open)]
	for _, each := range apexes {
		w := int(each.apex)
		extendThrough(values, open, s.lower.of(w), e.rows[w], -bit(e.rows[w].has(u)))
	}
	for k, word := range values {
		e.columns[k>>6] |= bit(word != 0) << (k & 63)
	}
}

// commit moves the pending values of a row of tiles into the cocycle, at both ends of each edge.
func (e *extension) commit(row int) {
	var t tile
	for column := range e.columns.members() {
		var ends uint64
		for i := range t {
			word := &e.pending.bits[i*e.pending.words+column]
			if t[i] = *word; t[i] != 0 {
				e.rowAt(64*row + i)[column] |= t[i]
				ends, *word = ends|t[i], 0
			}
		}
		transpose(&t)
		for ; ends != 0; ends &= ends - 1 {
			i := bits.TrailingZeros64(ends)
			e.rowAt(64*column + i)[row] |= t[i]
		}
	}
	clear(e.columns)
}

// throughSingles extends to the other edges, in order, since an apex of theirs may rest on an earlier one. It
// overrules a shared apex, which such an edge can have gained since the search.
func (e *extension) throughSingles(s span, singles []singleApex) {
	for _, single := range singles {
		u, v, w := single.index.high(), single.index.low(), single.apex
		if !e.support.has(u) && !e.support.has(w) {
			continue
		}
		if e.rows[u].has(v) != (e.rows[w].has(u) != e.rows[w].has(v)) && s.upper.of(u).has(v) {
			e.rowAt(u).flip(v)
			e.rowAt(v).flip(u)
		}
	}
}
