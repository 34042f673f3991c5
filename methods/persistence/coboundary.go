package persistence

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
)

// A cochain is a cocycle if its coboundary is zero: over Z/2, if no triangle is odd. Where it is itself the coboundary of
// a potential on a set of vertices, no triangle within the set is odd, since δδ = 0. So a vertex whose neighbours all lie
// in such a set can be taken out, much as an edge collapse takes out what is dominated (Boissonnat and Pritam 2020). Until
// a loop is about to die, a few such sets remove every vertex, each for one pass over the rows. The edges among the
// vertices that remain are checked one by one.

// oddSearch finds the odd triangles that a cocycle of a span's lower graph has once it is extended to the upper one.
type oddSearch struct {
	span
	rows      []bitset // of the cochain, by vertex
	remaining bitset   // the vertices that may be in an odd triangle
	support   bitset   // those of them at which the cochain is not zero
	// Each odd triangle has an edge on which the cochain is 1, and a new edge at the support. The fewer are checked.
	sparse bool
	toDo   []int32 // the edges to check at each vertex of the support

	set, potential, blocked bitset
}

func newOddSearch(n int, rows []bitset) oddSearch {
	set := func() bitset { return make(bitset, wordsFor(n)) }
	return oddSearch{
		rows: rows, toDo: make([]int32, n), remaining: set(), support: set(), set: set(), potential: set(), blocked: set(),
	}
}

// unlimited is a limit that is never reached.
const unlimited = math.MaxInt

// find returns the span's edges that lie in an odd triangle, some of them twice. The cochain is zero outside the
// vertices. It gives up if there are, or seem to be, more than limit.
func (c *oddSearch) find(ctx context.Context, s span, vertices []uint16, limit int) (_ []edgeIndex, complete bool, _ error) {
	work := c.start(s, vertices) // in rows to read, if the edges are checked one by one
	// Passes go on until they have wasted a quarter of the work that is left.
	for credit, turn := work/4, 0; ctx.Err() == nil; turn++ {
		cost := 3 * c.remaining.count()
		if work <= cost || credit < 0 {
			break
		}
		if !c.trivialise(c.pickCentre(turn)) && limit != unlimited {
			return nil, false, nil
		}
		saved := c.removeInterior()
		work -= saved
		credit = min(credit+saved-cost, work/4)
	}
	return c.checkEdges(ctx, limit)
}

// start makes every vertex remain, and returns the number of edges to check.
func (c *oddSearch) start(s span, vertices []uint16) (work int) {
	c.span = s
	c.remaining.fill(s.upper.n)
	clear(c.support)
	clear(c.toDo)
	ones := 0
	for _, vertex := range vertices {
		v := int(vertex)
		if count := c.rows[v].countCommon(s.upper.of(v)); count > 0 {
			c.support.add(v)
			c.toDo[v] = int32(s.upper.of(v).count() - s.lower.of(v).count())
			ones, work = ones+count, work+int(c.toDo[v])
		}
	}
	if c.sparse = 2*ones < work; !c.sparse {
		return work
	}
	for v := range c.support.members() {
		c.toDo[v] = int32(2 * c.rows[v].countCommon(s.upper.of(v)))
	}
	return 2 * ones
}

// pickCentre spreads its choices over the vertices by Fibonacci hashing (Knuth, TAOCP vol. 3, 6.4).
func (c *oddSearch) pickCentre(turn int) int {
	start := int(uint64(uint32(turn)*0x9e3779b9) * uint64(tilesFor(c.upper.n)) >> 32)
	if v := c.support[start:].first(); v >= 0 {
		return 64*start + v
	}
	return c.support.first()
}

// trivialise grows a set round w on which the cocycle is the coboundary of a potential, and marks the neighbours of the
// vertices left out as blocked. It returns false if w is in an odd triangle.
func (c *oddSearch) trivialise(w int) (even bool) {
	clear(c.set)
	clear(c.potential)
	clear(c.blocked)
	c.set.add(w)
	for v := range c.upper.of(w).members() {
		if c.remaining.has(v) && !c.admit(v, c.sums(v)) {
			clear(c.set)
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
func (c *oddSearch) sums(v int) parities {
	return pathParities(c.upper.of(v), c.set, c.rows[v], c.potential)
}

func (c *oddSearch) admit(v int, sums parities) bool {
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
func (c *oddSearch) removeInterior() (saved int) {
	c.set.remove(c.blocked)
	for v := range c.set.members() {
		saved += int(c.toDo[v])
	}
	c.remaining.remove(c.set)
	c.support.remove(c.set)
	return saved
}

// checkEdges checks the edges that remain, a row of tiles at a time.
func (c *oddSearch) checkEdges(ctx context.Context, limit int) (odd []edgeIndex, complete bool, err error) {
	var rows []int
	for row, word := range c.support {
		if word != 0 {
			rows = append(rows, row)
		}
	}
	var listed atomic.Int64
	found := make([][]edgeIndex, len(rows))
	err = parallel.For(ctx, len(rows), 1, func(task, _ int) {
		check, parts := c.checkTile, tilesFor(c.upper.n)
		if c.sparse {
			check, parts = c.checkOnes, 64
		}
		for part := 0; part < parts && listed.Load() <= int64(limit) && ctx.Err() == nil; part++ {
			before := len(found[task])
			if found[task] = check(found[task], rows[task], part); len(found[task]) > before {
				listed.Add(int64(len(found[task]) - before))
			}
		}
	})
	if err != nil || listed.Load() > int64(limit) {
		return nil, false, err
	}
	return slices.Concat(found...), true, nil
}

// checkTile checks the new edges from up to 64 vertices of the support to 64 others, whose rows stay in the cache.
func (c *oddSearch) checkTile(odd []edgeIndex, row, column int) []edgeIndex {
	for support := c.support[row]; support != 0 && c.remaining[column] != 0; support &= support - 1 {
		u := 64*row + bits.TrailingZeros64(support)
		nu, zu := c.upper.of(u), c.rows[u]
		for word := nu[column] &^ c.lower.of(u)[column] & c.remaining[column]; word != 0; word &= word - 1 {
			v := 64*column + bits.TrailingZeros64(word)
			if v > u && c.support.has(v) {
				continue // it has its turn from the other end
			}
			if pathParities(nu, c.upper.of(v), zu, c.rows[v]).oddWith(zu.has(v)) {
				odd = append(odd, indexOf(u, v))
			}
		}
	}
	return odd
}

// checkOnes lists the new edges at one vertex of a row of tiles whose odd triangles have a 1 at that vertex.
func (c *oddSearch) checkOnes(odd []edgeIndex, row, i int) []edgeIndex {
	u := 64*row + i
	if !c.support.has(u) {
		return odd
	}
	nu, zu := c.upper.of(u), c.rows[u]
	var ends bitset
	for v := range zu.members() {
		nv, zv := c.upper.of(v), c.rows[v]
		if !nu.has(v) || !pathParities(nu, nv, zu, zv).oddWith(true) {
			continue
		}
		if ends == nil {
			ends = make(bitset, len(nu))
		}
		ends.add(v)
		for k := range ends {
			ends[k] |= nu[k] & nv[k] &^ (zu[k] ^ zv[k])
		}
	}
	ends.remove(c.lower.of(u))
	for v := range ends.members() {
		odd = append(odd, indexOf(u, v))
	}
	return odd
}
