package persistence

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// sweep adds the edges in order, and keeps a cocycle for each live loop. It never lists a triangle: those that an
// edge completes are the common neighbours of its ends, its link, and a bitset holds them all.
type sweep struct {
	edges      *Edges
	neighbours graph
	parent     []int // a union-find forest of the components
	components int
	cocycles   cocycles
	ended      Diagram

	zero         bitset // the row of a cocycle at a vertex that it does not touch
	near, broken []*class
	heirs        []*class
}

func newSweep(edges *Edges) *sweep {
	n := edges.n
	s := &sweep{
		edges:      edges,
		neighbours: newGraph(n),
		parent:     make([]int, n),
		components: n,
		cocycles:   cocycles{touching: make([][]touch, n), words: wordsFor(n)},
		zero:       make(bitset, wordsFor(n)),
	}
	for v := range s.parent {
		s.parent[v] = v
	}
	return s
}

// run sweeps up to end. While no loop lives it skips to the next lonely edge, and stops if there is none.
func (s *sweep) run(ctx context.Context, end moment) error {
	q := newQueue(s.edges)
	lonely := scout{span: span{edges: s.edges}, ladder: q.ladder}
	quiet := glider{sweep: s, span: span{edges: s.edges, behind: s.neighbours}}
	for q.reached != end {
		glided, err := quiet.glide(ctx, q.nextEnd(end))
		if err != nil {
			return err
		}
		if glided {
			q.pass(q.nextEnd(end))
			continue
		}
		batch, err := q.next(ctx, s.neighbours, end)
		if err != nil {
			return err
		}
		if err := s.addAll(ctx, batch); err != nil || q.reached == end {
			return err
		}
		if s.cocycles.live > 0 {
			continue
		}
		lonely.catchUp(q.reached, s.neighbours)
		birth, found, err := lonely.next(ctx, end)
		for found && s.merge(birth.pair) {
			birth, found, err = lonely.next(ctx, end)
		}
		if !found {
			return err
		}
		q.skipTo(birth.previous())
		if err := s.neighbours.grow(ctx, s.edges, q.reached); err != nil {
			return err
		}
	}
	return nil
}

func (s *sweep) addAll(ctx context.Context, batch []key) error {
	for part := range slices.Chunk(batch, 256) {
		for _, k := range part {
			s.add(k.pair())
		}
		if s.cocycles.bytes > cocycleBudget {
			return fmt.Errorf("%w: %d loops are alive at once, and take over %.0f GB of memory",
				ErrBudget, s.cocycles.live, float64(cocycleBudget)/1e9)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// fewClasses is as many rows at an edge's ends as are quicker to read than to rule out.
const fewClasses = 4

func (s *sweep) add(p pair) {
	u, v := p.high(), p.low()
	nu, nv := s.neighbours.of(u), s.neighbours.of(v)
	atU, atV := s.cocycles.touching[u], s.cocycles.touching[v]

	link := uint64(math.MaxUint64) // the link's words folded into one, or more
	if len(atU)+len(atV) > fewClasses {
		link = foldCommon(nu, nv)
	}
	near := s.near[:0]
	for i := range atU {
		if t := &atU[i]; t.folded&link != 0 {
			t.class.seenAt, t.class.atU, t.class.atV = p, t.row, s.zero
			near = append(near, t.class)
		}
	}
	for i := range atV {
		if t := &atV[i]; t.folded&link != 0 {
			if t.class.seenAt != p {
				t.class.atU = s.zero
				near = append(near, t.class)
			}
			t.class.atV = t.row
		}
	}
	s.near = near
	if len(near) == 0 && link == math.MaxUint64 && nu.firstCommon(nv) < 0 {
		link = 0
	}
	for _, c := range near {
		switch pathParities(nu, nv, c.atU, c.atV) {
		case 0:
			link = 0
		case someOdd:
			s.cocycles.setOne(c, u, v)
		case someOdd | someEven:
			s.broken = append(s.broken, c)
		}
	}
	if len(s.broken) > 0 {
		s.reduce(p)
	}
	if link == 0 && !s.merge(p) {
		s.cocycles.start(s.edges.moment(p))
	}
	s.neighbours.join(u, v)
}

// merge joins the components at the ends of an edge, and reports whether they were two.
func (s *sweep) merge(p pair) bool {
	a, b := s.root(p.high()), s.root(p.low())
	if a == b {
		return false
	}
	s.parent[max(a, b)] = min(a, b)
	s.components--
	if scale := s.edges.moment(p).scale; scale > 0 {
		s.ended.H0 = append(s.ended.H0, Bar{Death: scale, BirthEdge: NoEdge, DeathEdge: p.edge()})
	}
	return true
}

func (s *sweep) root(v int) int {
	for s.parent[v] != v {
		s.parent[v] = s.parent[s.parent[v]]
		v = s.parent[v]
	}
	return v
}

// reduce deals with the classes that no value on the new edge keeps closed. A class's residual is the set of new
// triangles on which it fails. Gaussian elimination, youngest first, ends as few classes as will mend the rest.
func (s *sweep) reduce(p pair) {
	u, v := p.high(), p.low()
	nu, nv := s.neighbours.of(u), s.neighbours.of(v)
	link := s.cocycles.newRow()
	for k := range link {
		link[k] = nu[k] & nv[k]
	}
	w := link.first()
	for _, c := range s.broken {
		c.residual = s.cocycles.newRow()
		for k, word := range link {
			c.residual[k] = (c.atU[k] ^ c.atV[k]) & word
		}
		if c.residual.has(w) {
			c.residual.toggle(link)
			s.cocycles.setOne(c, u, v)
		}
	}
	s.cocycles.release(link)

	slices.SortFunc(s.broken, func(a, b *class) int { return b.age - a.age })
	death := s.edges.moment(p).scale
	for i, c := range s.broken {
		if pivot := c.residual.first(); pivot >= 0 {
			s.heirs = s.heirs[:0]
			for _, older := range s.broken[i+1:] {
				if older.residual.has(pivot) {
					older.residual.toggle(c.residual)
					s.heirs = append(s.heirs, older)
				}
			}
			s.cocycles.end(c, s.heirs)
			if death > c.birth.scale {
				s.ended.H1 = append(s.ended.H1,
					Bar{Birth: c.birth.scale, Death: death, BirthEdge: c.birth.pair.edge(), DeathEdge: p.edge()})
			}
		}
		s.cocycles.release(c.residual)
	}
	s.broken = s.broken[:0]
}
