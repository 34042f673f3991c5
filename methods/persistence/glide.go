package persistence

import (
	"context"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
)

// In most batches nothing happens: no edge is lonely, and every live cocycle extends to all the new edges. Neither
// fact depends on the order within the batch, so both can be checked without sorting, in the order that suits the
// cache, on all cores. Only a batch that fails the check has to be swept.

// mostGliding is the most live classes for which the check is likely to pass, and so to pay.
const mostGliding = 4

// glider adds a batch of edges all at once.
type glider struct {
	sweep    *sweep
	span     // whose graph behind is the sweep's own
	live     []*class
	rows     [][]bitset // of each live class, before the batch
	extended []graph    // each one's cocycle after it
}

// glide adds the edges up to end if no class starts or ends among them, and reports whether it did.
func (g *glider) glide(ctx context.Context, end moment) (bool, error) {
	if g.sweep.cocycles.live == 0 || g.sweep.cocycles.live > mostGliding {
		return false, nil
	}
	g.prepare()
	if err := g.ahead.grow(ctx, g.edges, end); err != nil {
		return false, err
	}
	if !g.extend(ctx) || !g.staysClosed(ctx) || ctx.Err() != nil {
		return false, ctx.Err()
	}
	for i, c := range g.live {
		for v, before := range g.rows[i] {
			if after := g.extended[i].of(v); !slices.Equal(before, after) {
				t := g.sweep.cocycles.at(c, v)
				clear(t.row)
				t.folded = t.row.toggle(after)
			}
		}
	}
	copy(g.behind.bits, g.ahead.bits)
	return true, nil
}

func (g *glider) prepare() {
	n := g.edges.n
	if g.ahead.bits == nil {
		g.ahead = newGraph(n)
	}
	copy(g.ahead.bits, g.behind.bits)
	g.live = g.sweep.cocycles.survivors()
	for i, c := range g.live {
		if i == len(g.extended) {
			g.rows, g.extended = append(g.rows, make([]bitset, n)), append(g.extended, newGraph(n))
		}
		for v := range n {
			g.rows[i][v] = g.sweep.zero
		}
		for _, v := range c.vertices {
			g.rows[i][v] = g.sweep.cocycles.at(c, int(v)).row
		}
	}
}

// extend gives each cocycle, on each new edge, the value that closes it on one triangle of earlier edges. It reports
// whether every edge has such a triangle.
func (g *glider) extend(ctx context.Context) bool {
	edges := g.edges
	var unsettled []moment
	var lock sync.Mutex
	err := parallel.For(ctx, edges.n, rowsPerTask, func(from, to int) {
		var found []moment
		open := make(bitset, g.ahead.words)
		for u := from; u < to; u++ {
			found = g.extendRow(u, g.fresh(u, open), found)
		}
		lock.Lock()
		defer lock.Unlock()
		unsettled = append(unsettled, found...)
	})
	for _, z := range g.extended[:len(g.live)] {
		err = parallel.For(ctx, edges.n, 64, z.mirror)
	}
	if err != nil || len(unsettled) > firstStride*edges.n { // sweeping is quicker than so many searches
		return false
	}
	slices.SortFunc(unsettled, moment.compare)
	for _, m := range unsettled {
		u, v, w := m.pair.high(), m.pair.low(), g.witness(m)
		if w < 0 {
			return false
		}
		for _, z := range g.extended[:len(g.live)] {
			if z.of(u).has(w) != z.of(v).has(w) {
				z.join(u, v)
			}
		}
	}
	return true
}

// extendRow settles the open edges of u whose ends had a common neighbour before the batch, and appends the rest.
func (g *glider) extendRow(u int, open bitset, unsettled []moment) []moment {
	for i := range g.live {
		copy(g.extended[i].of(u), g.rows[i][u])
	}
	for k := range open {
		for open[k] != 0 {
			v := k<<6 + bits.TrailingZeros64(open[k])
			w := g.behind.of(u).firstCommon(g.behind.of(v))
			if w < 0 {
				open[k] &= open[k] - 1
				unsettled = append(unsettled, g.edges.moment(pairOf(u, v)))
				continue
			}
			nearW := g.behind.of(w)
			for i, rows := range g.rows[:len(g.live)] {
				toW, fromW, row := -bit(rows[u].has(w)), rows[w], g.extended[i].of(u)
				for j := k; j < len(open); j++ {
					row[j] |= open[j] & nearW[j] & (toW ^ fromW[j])
				}
			}
			open[k:].remove(nearW[k:])
		}
	}
	return unsettled
}

// staysClosed reports whether the extended cocycles are even on every triangle with a new edge.
func (g *glider) staysClosed(ctx context.Context) bool {
	var broken atomic.Bool
	for _, z := range g.extended[:len(g.live)] {
		untouched := make([]bool, g.edges.n)
		for v := range untouched {
			untouched[v] = z.of(v).first() < 0
		}
		err := parallel.For(ctx, len(untouched), 64, func(top, bottom int) {
			for left := 0; left <= top && !broken.Load(); left += 64 {
				if !g.closedOnTile(z, untouched, top, bottom, left) {
					broken.Store(true)
				}
			}
		})
		if err != nil || broken.Load() {
			return false
		}
	}
	return true
}

// closedOnTile checks the new edges from some rows to 64 vertices, whose bitsets all stay in the cache meanwhile.
func (g *glider) closedOnTile(z graph, untouched []bool, top, bottom, left int) bool {
	for u := top; u < bottom; u++ {
		nu, zu := g.ahead.of(u), z.of(u)
		for word := nu[left>>6] &^ g.behind.of(u)[left>>6]; word != 0; word &= word - 1 {
			v := left + bits.TrailingZeros64(word)
			if v > u || untouched[u] && untouched[v] {
				continue
			}
			if pathParities(nu, g.ahead.of(v), zu, z.of(v)) != someEven<<bit(zu.has(v)) {
				return false
			}
		}
	}
	return true
}
