package persistence

import (
	"context"
	"math/bits"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
)

// A cochain that is a coboundary on a set of vertices is even on every triangle within the set. So a vertex whose
// neighbours all lie in such a set is in no odd triangle and can be taken out, much as an edge collapse takes out what
// is dominated (Boissonnat and Pritam 2020). Until a loop is about to die, a few such sets clear every vertex, each for
// one pass over the rows. The new edges among the vertices that remain are checked one by one.

// closure checks that a cocycle of the graph behind a span, extended to the graph ahead, is still closed.
type closure struct {
	span
	rows      []bitset // of the cocycle, by vertex
	remaining bitset   // the vertices that may be in an odd triangle
	// suspects holds those of them that the cocycle touches: an odd triangle has a new edge at one.
	suspects bitset
	newEdges []int32 // of each suspect

	set, potential, blocked bitset
}

// isClosed reports whether the cocycle with the given rows, which touches the given vertices, is even on every triangle.
func isClosed(ctx context.Context, s span, rows []bitset, touched []uint16) (bool, error) {
	n, words := s.ahead.n, s.ahead.words
	c := closure{
		span: s, rows: rows, newEdges: make([]int32, n), remaining: make(bitset, words), suspects: make(bitset, words),
		set: make(bitset, words), potential: make(bitset, words), blocked: make(bitset, words),
	}
	for v := range n {
		c.remaining.add(v)
	}
	work := 0 // in rows to read, if the edges are checked one by one
	for _, vertex := range touched {
		if v := int(vertex); foldCommon(rows[v], s.ahead.of(v)) != 0 {
			c.suspects.add(v)
			c.newEdges[v] = int32(s.ahead.of(v).count() - s.behind.of(v).count())
			work += int(c.newEdges[v])
		}
	}
	// Passes go on for as long as they have, on the whole, saved nearly as much as they cost.
	for credit, turn := work/4, 0; ctx.Err() == nil; turn++ {
		cost := 3 * c.remaining.count()
		if work <= cost || credit < 0 {
			break
		}
		if !c.trivialise(c.pickSuspect(turn)) {
			return false, nil
		}
		saved := c.clearInterior()
		work, credit = work-saved, credit+saved-cost
	}
	return c.checkEdges(ctx)
}

// pickSuspect spreads its choices over the vertices by the golden ratio.
func (c *closure) pickSuspect(turn int) int {
	start := int(uint64(uint32(turn)*0x9e3779b9) * uint64(tilesFor(c.ahead.n)) >> 32)
	if v := c.suspects[start:].first(); v >= 0 {
		return 64*start + v
	}
	return c.suspects.first()
}

// trivialise grows a set round w on which the cocycle is the coboundary of a potential, and marks the neighbours of the
// vertices left out as blocked. It returns false if w is in an odd triangle.
func (c *closure) trivialise(w int) bool {
	clear(c.set)
	clear(c.potential)
	clear(c.blocked)
	c.set.add(w)
	near := c.ahead.of(w)
	for v := range near.members() {
		if c.remaining.has(v) && !c.admit(v, c.sums(v)) {
			return false
		}
	}
	// A vertex with no edge into the set waits once, since a potential chosen blindly would shut out others.
	var waiting []int
	for v := range c.remaining.members() {
		if c.set.has(v) {
			continue
		}
		if sums := c.sums(v); sums == 0 {
			waiting = append(waiting, v)
		} else {
			c.admit(v, sums)
		}
	}
	for _, v := range waiting {
		c.admit(v, c.sums(v))
	}
	return true
}

// sums returns the potentials that v's neighbours in the set ask of it.
func (c *closure) sums(v int) parities {
	return pathParities(c.ahead.of(v), c.set, c.rows[v], c.potential)
}

func (c *closure) admit(v int, sums parities) bool {
	if sums == someEven|someOdd {
		c.blocked.include(c.ahead.of(v))
		return false
	}
	if c.set.add(v); sums == someOdd {
		c.potential.add(v)
	}
	return true
}

// clearInterior takes out the vertices whose remaining neighbours are all in the set, and returns the work saved.
func (c *closure) clearInterior() (saved int) {
	c.set.remove(c.blocked)
	for v := range c.set.members() {
		saved += int(c.newEdges[v])
	}
	c.remaining.remove(c.set)
	c.suspects.remove(c.set)
	return saved
}

// checkEdges reports whether the cocycle is even on the triangles of each remaining new edge at a suspect.
func (c *closure) checkEdges(ctx context.Context) (bool, error) {
	if c.suspects.first() < 0 {
		return true, ctx.Err()
	}
	var broken atomic.Bool
	tiles := tilesFor(c.ahead.n)
	err := parallel.For(ctx, tiles, 1, func(row, _ int) {
		for column := 0; column < tiles && c.suspects[row] != 0 && !broken.Load() && ctx.Err() == nil; column++ {
			if c.remaining[column] != 0 && !c.checkTile(row, column) {
				broken.Store(true)
			}
		}
	})
	return !broken.Load(), err
}

// checkTile checks the new edges from up to 64 suspects to 64 vertices, whose rows all stay in the cache meanwhile.
func (c *closure) checkTile(row, column int) bool {
	for suspects := c.suspects[row]; suspects != 0; suspects &= suspects - 1 {
		u := 64*row + bits.TrailingZeros64(suspects)
		nu, zu := c.ahead.of(u), c.rows[u]
		for word := nu[column] &^ c.behind.of(u)[column] & c.remaining[column]; word != 0; word &= word - 1 {
			v := 64*column + bits.TrailingZeros64(word)
			if v > u && c.suspects.has(v) {
				continue // it has its turn from the other end
			}
			if pathParities(nu, c.ahead.of(v), zu, c.rows[v])&(someOdd>>bit(zu.has(v))) != 0 {
				return false
			}
		}
	}
	return true
}
