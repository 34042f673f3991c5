package persistence

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"
)

// batch adds many bands at once, unsorted. No class is born among them if no edge that closes a cycle has an empty link
// (links.go). None dies if each cocycle, extended to the new edges, is still closed (closed.go). Neither fact depends
// on the order of the edges.
type batch struct {
	sweep  *sweep
	levels *levels
	cuts   cuts

	ahead   graph // the edges up to the cut aheadAt
	aheadAt int
	links   links // of the edges up to the cut searched
	// searched stays ahead while the sweep deals with a birth, so that no span is searched twice for the next.
	searched int
	reach    float64 // the length of the next span, over that of all before it

	rows    []bitset // of the class at hand, by vertex
	pending graph    // its values on the new edges of 64 vertices
}

// add goes on from a cut, and returns the cut that it reached. If it stops short, it reports that
// the next band has to be swept.
func (b *batch) add(ctx context.Context, from int) (reached int, whole bool, err error) {
	s := b.sweep
	if b.ahead.bits == nil {
		n := b.levels.n
		b.ahead, b.rows, b.pending = newGraph(n), make([]bitset, n), graph{64, wordsFor(n), make([]uint64, 64*wordsFor(n))}
	}
	b.aheadAt = -1
	b.links.forget(b.cuts[from].moment)
	switch {
	case from >= b.searched:
		if err := b.searchAhead(ctx, from); err != nil || from >= b.searched {
			return from, false, err
		}
	case s.cocycles.live > 0: // the next birth is known, but not the witnesses
		to := b.beforeBirth(b.searched)
		if to <= from+1 {
			return from, false, nil
		}
		if _, hard, err := b.search(ctx, to, math.MaxInt); err != nil || hard == math.MaxInt {
			return from, false, err
		}
	}
	reached = b.beforeBirth(b.searched)
	live := s.cocycles.survivors()
	for _, c := range slices.Backward(live) { // the youngest is the likeliest to die first
		if reached, err = b.lastAlive(ctx, c, from, reached); err != nil {
			return from, false, err
		}
	}
	if reached > from {
		if err := b.moveTo(ctx, reached); err != nil {
			return from, false, err
		}
		s.neighbours, b.ahead = b.ahead, s.neighbours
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

// firstReach is under 1 because, along a curve, an edge twice as long as any before it has no earlier witness.
const firstReach = 0.7

// searchAhead searches as long a span as shared witnesses serve. Only if the shortest has too few does it persevere.
func (b *batch) searchAhead(ctx context.Context, from int) error {
	n, rank := b.levels.n, b.cuts[from].rank
	for shortest := b.cuts.after(from, rank/8); ; b.reach /= 2 {
		to := b.cuts.after(from, int(b.reach*float64(rank)))
		to = max(shortest, b.cuts.near(to, (from+to)/2, min(to+(to-from)/4+1, len(b.cuts))))
		patience := n
		if to == shortest {
			patience = math.MaxInt
		}
		empty, hard, err := b.search(ctx, to, patience)
		if hard < math.MaxInt {
			b.searched, b.links.empty = to, empty
			if hard < n/16 {
				b.reach = min(1.3*b.reach, 2)
			}
		}
		if err != nil || hard < math.MaxInt || to == shortest {
			return err
		}
	}
}

// search finds the witnesses of the edges up to a cut, and returns what searchLinks does of the rest.
func (b *batch) search(ctx context.Context, to, patience int) (empty []moment, hard int, err error) {
	if err := b.moveTo(ctx, to); err != nil {
		return nil, math.MaxInt, err
	}
	found, hard, err := searchLinks(ctx, span{b.levels, b.sweep.neighbours, b.ahead}, b.sweep.cocycles.live > 0, patience)
	b.links.shared, b.links.single = found.shared, found.single
	return found.empty, hard, err
}

func (b *batch) moveTo(ctx context.Context, to int) error {
	if b.aheadAt == to {
		return nil
	}
	b.aheadAt = to
	return b.levels.grow(ctx, b.ahead, b.sweep.neighbours, b.cuts[to].moment)
}

// beforeBirth returns the last cut, up to limit, before an empty link closes a cycle.
func (b *batch) beforeBirth(limit int) int {
	trial := components{parent: slices.Clone(b.sweep.components.parent)}
	for _, m := range b.links.empty {
		if !trial.union(m.pair) {
			return min(limit, b.cuts.before(m))
		}
	}
	return limit
}

// lastAlive returns the last cut, between from and to, at which c is alive, and extends its cocycle at least that far.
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
		if err := cmp.Or(b.sweep.cocycles.checkBudget(), b.moveTo(ctx, next)); err != nil {
			return from, err
		}
		closed, err := isClosed(ctx, span{b.levels, b.sweep.neighbours, b.ahead}, b.rows, c.vertices)
		switch {
		case err != nil:
			return from, err
		case closed:
			alive = next
		default:
			dead = next
		}
	}
	return alive, nil
}

// extend gives c's cocycle, on each new edge, the value that closes it on the triangle with the edge's witness. It
// leaves the rows of the cocycle in b.rows.
func (b *batch) extend(c *class) {
	z := &b.sweep.cocycles
	for v := range b.rows {
		b.rows[v] = b.sweep.zero
	}
	for _, v := range c.vertices {
		b.rows[v] = z.at(c, int(v)).row
	}
	open := make(bitset, b.ahead.words)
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
		u, v := e.pair.high(), e.pair.low()
		if b.ahead.of(u).has(v) && b.rows[u].has(e.witness) != b.rows[v].has(e.witness) {
			b.rowAt(c, u).add(v)
			b.rowAt(c, v).add(u)
		}
	}
}

func (b *batch) touches(v uint16) bool { return &b.rows[v][0] != &b.sweep.zero[0] }

// rowAt returns c's row at v for writing.
func (b *batch) rowAt(c *class, v int) bitset {
	if !b.touches(uint16(v)) {
		b.rows[v] = b.sweep.cocycles.at(c, v).row
	}
	return b.rows[v]
}

// extendRow puts the values on the new edges of one vertex into b.pending, and reports whether any may be 1.
func (b *batch) extendRow(witnesses []sharedWitness, open bitset) bool {
	u := int(witnesses[0].vertex)
	if !b.touches(uint16(u)) && !slices.ContainsFunc(witnesses, func(w sharedWitness) bool { return b.touches(w.witness) }) {
		return false
	}
	s := span{b.levels, b.sweep.neighbours, b.ahead}
	open = s.fresh(u, open)
	values := b.pending.of(u & 63)[:len(open)]
	for _, each := range witnesses {
		w := int(each.witness)
		toW, fromW, nearW := -bit(b.rows[u].has(w)), b.rows[w][:len(open)], s.behind.of(w)[:len(open)]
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
