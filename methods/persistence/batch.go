package persistence

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"
)

// batch adds many bands at once, unsorted. No class is born among them if no edge that closes a cycle has an empty link
// (links.go). None dies if each cocycle, extended to the new edges, still has zero coboundary (coboundary.go). Neither fact
// depends on the order of the edges.
type batch struct {
	cohomology *cohomology
	levels     *levels
	cuts       cuts

	upper   graph // the edges up to the cut upperAt
	upperAt int
	links   links // of the edges up to the cut searched
	// searched stays ahead while a band with a birth is reduced, so that no span is searched twice for the next.
	searched int
	reach    float64 // the length of the next span, over that of all before it

	rows    []bitset // of the class at hand, by vertex
	pending graph    // its values on the new edges of 64 vertices
}

// add goes on from a cut, and returns the cut that it reached. If it stops short, it reports that
// the next band has to be reduced.
func (b *batch) add(ctx context.Context, from int) (reached int, whole bool, err error) {
	s := b.cohomology
	if b.upper.bits == nil {
		n := b.levels.n
		b.upper, b.rows, b.pending = newGraph(n), make([]bitset, n), graph{64, wordsFor(n), make([]uint64, 64*wordsFor(n))}
	}
	b.upperAt = -1
	b.links.forget(b.cuts[from].filteredEdge)
	switch {
	case from >= b.searched:
		if err := b.searchAhead(ctx, from); err != nil || from >= b.searched {
			return from, false, err
		}
	case s.cocycles.live > 0: // the next birth is known, but not the apexes
		to := b.beforeBirth(b.searched)
		if to <= from+1 {
			return from, false, nil
		}
		if _, unshared, err := b.search(ctx, to, math.MaxInt); err != nil || unshared == math.MaxInt {
			return from, false, err
		}
	}
	reached = b.beforeBirth(b.searched)
	live := s.cocycles.basis()
	for _, c := range slices.Backward(live) { // the youngest is the likeliest to die first
		if reached, err = b.lastAlive(ctx, c, from, reached); err != nil {
			return from, false, err
		}
	}
	if reached > from {
		if err := b.moveTo(ctx, reached); err != nil {
			return from, false, err
		}
		s.neighbours, b.upper = b.upper, s.neighbours
	}
	for _, c := range live {
		s.cocycles.restrict(c, s.neighbours)
	}
	for _, m := range b.links.empty {
		if !b.cuts[reached].before(m) {
			s.merge(m)
		}
	}
	return reached, reached == b.searched, nil
}

// firstReach is under 1 because, along a curve, an edge twice as long as any before it has no earlier apex.
const firstReach = 0.7

// searchAhead searches as long a span as shared apexes serve. Only if the shortest has too few does it persevere.
func (b *batch) searchAhead(ctx context.Context, from int) error {
	n, rank := b.levels.n, b.cuts[from].rank
	for shortest := b.cuts.after(from, rank/8); ; b.reach /= 2 {
		to := b.cuts.after(from, int(b.reach*float64(rank)))
		to = max(shortest, b.cuts.near(to, (from+to)/2, min(to+(to-from)/4+1, len(b.cuts))))
		limit := n
		if to == shortest {
			limit = math.MaxInt
		}
		empty, unshared, err := b.search(ctx, to, limit)
		if unshared < math.MaxInt {
			b.searched, b.links.empty = to, empty
			if unshared < n/16 {
				b.reach = min(1.3*b.reach, 2)
			}
		}
		if err != nil || unshared < math.MaxInt || to == shortest {
			return err
		}
	}
}

// search finds the apexes of the edges up to a cut, and returns what searchLinks does of the rest.
func (b *batch) search(ctx context.Context, to, limit int) (empty []filteredEdge, unshared int, err error) {
	if err := b.moveTo(ctx, to); err != nil {
		return nil, math.MaxInt, err
	}
	found, unshared, err := searchLinks(ctx, b.span(), b.cohomology.cocycles.live > 0, limit)
	b.links.shared, b.links.single = found.shared, found.single
	return found.empty, unshared, err
}

func (b *batch) span() span { return span{b.levels, b.cohomology.neighbours, b.upper} }

func (b *batch) moveTo(ctx context.Context, to int) error {
	if b.upperAt == to {
		return nil
	}
	b.upperAt = to
	return b.levels.grow(ctx, b.upper, b.cohomology.neighbours, b.cuts[to].filteredEdge)
}

// beforeBirth returns the last cut, up to limit, before an empty link closes a cycle.
func (b *batch) beforeBirth(limit int) int {
	trial := unionFind{parent: slices.Clone(b.cohomology.components.parent)}
	for _, m := range b.links.empty {
		if !trial.union(m.index) {
			return min(limit, b.cuts.before(m))
		}
	}
	return limit
}

// lastAlive returns the last cut, between from and to, at which c is alive, by bisection. It extends c's cocycle at
// least that far.
func (b *batch) lastAlive(ctx context.Context, c *class, from, to int) (int, error) {
	if to == from {
		return from, nil
	}
	if err := b.moveTo(ctx, to); err != nil {
		return from, err
	}
	b.extend(c)
	alive, dead := from, to+1
	for next := to; dead-alive > 1; next = b.cuts.near((alive+dead)/2, alive, dead) {
		if err := cmp.Or(b.cohomology.cocycles.checkBudget(), b.moveTo(ctx, next)); err != nil {
			return from, err
		}
		holds, err := isCocycle(ctx, b.span(), b.rows, c.vertices)
		switch {
		case err != nil:
			return from, err
		case holds:
			alive = next
		default:
			dead = next
		}
	}
	return alive, nil
}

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
