package persistence

import (
	"cmp"
	"context"
	"slices"
)

// batch adds many bands at once, and sorts only the few edges whose order matters. Classes are born at the edges with
// an empty link (links.go). Every other edge has an apex, through which the cocycles extend to it (extend.go). Classes
// then die in the triangles on which a cocycle has become odd (coboundary.go), so only the edges of those are reduced.
type batch struct {
	cohomology *cohomology
	levels     *levels
	cuts       cuts
	sorter     *sorter

	upper    graph // the edges up to the cut to
	from, to int
	reach    float64 // the length of the next span, over that of all before it
	least    int     // the quantiles of the shortest span that is worth a batch
	links    links
	linked   int // the cut up to which they are known
	odd      []filteredEdge

	extension *extension
	search    oddSearch
}

// firstReach is under 1 because, along a curve, an edge twice as long as any before it has no earlier apex.
const firstReach = 0.7

func newBatch(s *schedule) *batch {
	n := s.levels.n
	b := &batch{
		cohomology: s.cohomology, levels: s.levels, cuts: s.cuts, sorter: &s.sorter,
		upper: newGraph(n), reach: firstReach, least: s.least, extension: newExtension(s.cohomology),
	}
	b.search = newOddSearch(n, b.extension.rows)
	return b
}

// add goes on from a cut, and returns the cut that it reached. That is the same if the next band has to be reduced.
func (b *batch) add(ctx context.Context, from int) (reached int, err error) {
	s := b.cohomology
	b.from, b.to, b.odd = from, -1, b.odd[:0]
	if found, err := b.findLinks(ctx); err != nil || !found {
		return from, err
	}
	for _, c := range s.cocycles.basis() {
		if err := b.carry(ctx, c); err != nil {
			return from, err
		}
	}
	for _, m := range b.links.empty {
		if b.cuts[b.to].before(m) {
			break
		}
		if !s.merge(m) {
			if err := b.carry(ctx, s.cocycles.create(m)); err != nil {
				return from, err
			}
		}
	}
	for _, c := range s.cocycles.basis() {
		s.cocycles.restrict(c, b.upper)
	}
	b.reduceOdd()
	s.neighbours, b.upper = b.upper, s.neighbours
	return b.to, nil
}

// mostInBatch is the most classes that a batch takes. Each costs a pass over the span's apexes.
const mostInBatch = 64

// findLinks searches as long a span as shared apexes serve. If even the shortest has too few, it perseveres,
// unless a band is as quick.
func (b *batch) findLinks(ctx context.Context) (found bool, err error) {
	if b.from < b.linked { // the last batch ended early
		b.links.forget(b.cuts[b.from].filteredEdge)
		return true, b.moveTo(ctx, b.linked)
	}
	n, rank := b.levels.n, b.cuts[b.from].rank
	for shortest := b.cuts.after(b.from, max(rank/8, b.least)); ; b.reach /= 2 {
		to, limit := max(shortest, b.cuts.about(b.from, int(b.reach*float64(rank)))), n/4
		if to == shortest && rank/8 >= b.least {
			limit = unlimited
		}
		if found, err = b.searchTo(ctx, to, limit); found {
			if b.linked = to; b.links.unshared < n/16 {
				b.reach = min(1.3*b.reach, 2)
			}
		}
		if found || err != nil || to == shortest {
			return found, err
		}
	}
}

// searchTo finds the links up to a cut, and their apexes only if a class will need them.
func (b *batch) searchTo(ctx context.Context, to, limit int) (found bool, err error) {
	live := b.cohomology.cocycles.live
	if err := b.moveTo(ctx, to); err != nil {
		return false, err
	}
	if found, err = b.links.search(ctx, b.span(), live > 0, limit); !found {
		return false, err
	}
	births := b.births()
	if live+births > 2*mostInBatch {
		return false, nil
	}
	if live == 0 && births > 0 {
		return b.links.search(ctx, b.span(), true, limit)
	}
	return true, nil
}

// births counts the empty links that close a cycle.
func (b *batch) births() (count int) {
	trial := unionFind{parent: slices.Clone(b.cohomology.components.parent)}
	for _, m := range b.links.empty {
		count += int(bit(!trial.union(m.index)))
	}
	return count
}

func (b *batch) span() span { return span{b.levels, b.cohomology.neighbours, b.upper} }

func (b *batch) moveTo(ctx context.Context, to int) error {
	if b.to == to {
		return nil
	}
	b.to = to
	return b.levels.grow(ctx, b.upper, b.cohomology.neighbours, b.cuts[to].filteredEdge)
}

// carry extends a cocycle over the span, and notes the edges of its odd triangles. They multiply after the class's
// death, so if they are many it ends the span sooner, by bisection.
func (b *batch) carry(ctx context.Context, c *class) error {
	b.extension.take(c)
	if !b.cuts[b.from].before(c.birth) {
		b.extension.throughShared(b.span(), b.links.rows)
	}
	b.extension.throughSingles(b.span(), b.links.single)
	alive, dead := max(b.from, b.cuts.before(c.birth)), b.to
	for next := dead; ; next = b.cuts.near((alive+dead+1)/2, alive, dead) {
		if err := cmp.Or(b.cohomology.cocycles.checkBudget(), b.moveTo(ctx, next)); err != nil {
			return err
		}
		limit := oddPerVertex * b.levels.n
		if dead == alive+1 {
			limit = unlimited
		}
		odd, complete, err := b.search.find(ctx, b.span(), c.vertices, limit)
		switch {
		case err != nil:
			return err
		case !complete:
			dead = next
		case len(odd) == 0 && next < dead:
			alive = next
		default:
			for _, index := range odd {
				b.odd = append(b.odd, filteredEdge{index: index})
			}
			return nil
		}
	}
}

// oddPerVertex is about as many edges as are reduced in the time of one step of the bisection.
const oddPerVertex = 2

// reduceOdd adds the edges of odd triangles to the lower graph, in order.
func (b *batch) reduceOdd() {
	taken := b.cohomology.neighbours
	b.odd = slices.DeleteFunc(b.odd, func(m filteredEdge) bool {
		u, v := m.index.high(), m.index.low()
		skip := taken.of(u).has(v) || !b.upper.of(u).has(v)
		if !skip {
			taken.of(u).add(v)
		}
		return skip
	})
	for _, m := range b.odd {
		taken.of(m.index.high()).drop(m.index.low())
	}
	lookUp(b.levels.source, b.odd)
	for _, m := range b.sorter.sort(b.odd) {
		b.cohomology.addExtended(m)
	}
}
