package persistence

import (
	"context"
	"math/bits"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
)

// A cochain is a cocycle if its coboundary is zero: over Z/2, if no triangle is odd. Where it is itself the coboundary of
// a potential on a set of vertices, no triangle within the set is odd, since δδ = 0. So a vertex whose neighbours all lie
// in such a set can be taken out, much as an edge collapse takes out what is dominated (Boissonnat and Pritam 2020). Until
// a loop is about to die, a few such sets remove every vertex, each for one pass over the rows. The new edges among the
// vertices that remain are checked one by one.

// cocycleCheck tests whether a cocycle of a span's lower graph, extended to the upper one, is still a cocycle.
type cocycleCheck struct {
	span
	rows      []bitset // of the cocycle, by vertex
	remaining bitset   // the vertices that may be in an odd triangle
	// support holds those of them at which the cochain is not zero: an odd triangle has a new edge at one.
	support  bitset
	newEdges []int32 // at each vertex of the support

	set, potential, blocked bitset
}

// isCocycle reports whether the cochain with the given rows, which are zero outside the vertices, has zero coboundary.
func isCocycle(ctx context.Context, s span, rows []bitset, vertices []uint16) (bool, error) {
	n, words := s.upper.n, s.upper.words
	c := cocycleCheck{
		span: s, rows: rows, newEdges: make([]int32, n), remaining: make(bitset, words), support: make(bitset, words),
		set: make(bitset, words), potential: make(bitset, words), blocked: make(bitset, words),
	}
	for v := range n {
		c.remaining.add(v)
	}
	work := 0 // in rows to read, if the edges are checked one by one
	for _, vertex := range vertices {
		if v := int(vertex); foldCommon(rows[v], s.upper.of(v)) != 0 {
			c.support.add(v)
			c.newEdges[v] = int32(s.upper.of(v).count() - s.lower.of(v).count())
			work += int(c.newEdges[v])
		}
	}
	// Passes go on for as long as they have, on the whole, saved nearly as much as they cost.
	for credit, turn := work/4, 0; ctx.Err() == nil; turn++ {
		cost := 3 * c.remaining.count()
		if work <= cost || credit < 0 {
			break
		}
		if !c.trivialise(c.pickCentre(turn)) {
			return false, nil
		}
		saved := c.removeInterior()
		work, credit = work-saved, credit+saved-cost
	}
	return c.checkEdges(ctx)
}

// pickCentre spreads its choices over the vertices by Fibonacci hashing (Knuth, TAOCP vol. 3, 6.4).
func (c *cocycleCheck) pickCentre(turn int) int {
	start := int(uint64(uint32(turn)*0x9e3779b9) * uint64(tilesFor(c.upper.n)) >> 32)
	if v := c.support[start:].first(); v >= 0 {
		return 64*start + v
	}
	return c.support.first()
}

// trivialise grows a set round w on which the cocycle is the coboundary of a potential, and marks the neighbours of the
// vertices left out as blocked. It returns false if w is in an odd triangle.
func (c *cocycleCheck) trivialise(w int) bool {
	clear(c.set)
	clear(c.potential)
	clear(c.blocked)
	c.set.add(w)
	near := c.upper.of(w)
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
func (c *cocycleCheck) sums(v int) parities {
	return pathParities(c.upper.of(v), c.set, c.rows[v], c.potential)
}

func (c *cocycleCheck) admit(v int, sums parities) bool {
	if sums == someEven|someOdd {
		c.blocked.include(c.upper.of(v))
		return false
	}
	if c.set.add(v); sums == someOdd {
		c.potential.add(v)
	}
	return true
}

// removeInterior takes out the vertices whose remaining neighbours are all in the set, and returns the work saved.
func (c *cocycleCheck) removeInterior() (saved int) {
	c.set.remove(c.blocked)
	for v := range c.set.members() {
		saved += int(c.newEdges[v])
	}
	c.remaining.remove(c.set)
	c.support.remove(c.set)
	return saved
}

// checkEdges reports whether the cocycle is even on the triangles of each remaining new edge at the support.
func (c *cocycleCheck) checkEdges(ctx context.Context) (bool, error) {
	if c.support.first() < 0 {
		return true, ctx.Err()
	}
	var nonzero atomic.Bool
	tiles := tilesFor(c.upper.n)
	err := parallel.For(ctx, tiles, 1, func(row, _ int) {
		for column := 0; column < tiles && c.support[row] != 0 && !nonzero.Load() && ctx.Err() == nil; column++ {
			if c.remaining[column] != 0 && !c.checkTile(row, column) {
				nonzero.Store(true)
			}
		}
	})
	return !nonzero.Load(), err
}

// checkTile checks the new edges from up to 64 vertices of the support to 64 others, whose rows stay in the cache.
func (c *cocycleCheck) checkTile(row, column int) bool {
	for support := c.support[row]; support != 0; support &= support - 1 {
		u := 64*row + bits.TrailingZeros64(support)
		nu, zu := c.upper.of(u), c.rows[u]
		for word := nu[column] &^ c.lower.of(u)[column] & c.remaining[column]; word != 0; word &= word - 1 {
			v := 64*column + bits.TrailingZeros64(word)
			if v > u && c.support.has(v) {
				continue // it has its turn from the other end
			}
			if pathParities(nu, c.upper.of(v), zu, c.rows[v])&(someOdd>>bit(zu.has(v))) != 0 {
				return false
			}
		}
	}
	return true
}
