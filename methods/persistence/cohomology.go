package persistence

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// cohomology is the persistent cohomology algorithm (de Silva, Morozov and Vejdemo-Johansson 2011): it adds the edges
// in filtration order, and keeps a cocycle for each live H1 class. An edge's cofacets, the triangles that it completes,
// are given by its link, the common neighbours of its ends. So one bitset holds them all.
type cohomology struct {
	neighbours graph
	components unionFind
	cocycles   cocycles
	finite     Diagram // the bars that have ended

	zero          bitset   // the row of a cocycle at a vertex outside its support
	near, nonzero []*class // those at the new edge; those whose coboundary it leaves nonzero
	elders        []*class
}

func newCohomology(n int) *cohomology {
	return &cohomology{
		neighbours: newGraph(n),
		components: newUnionFind(n),
		cocycles:   cocycles{incident: make([][]cochainRow, n), words: wordsFor(n)},
		finite:     Diagram{H0: make([]Bar, 0, n), H1: make([]Bar, 0, 2*n)},
		zero:       make(bitset, wordsFor(n)),
	}
}

func (s *cohomology) addAll(ctx context.Context, sorted []filteredEdge) error {
	for part := range slices.Chunk(sorted, 256) {
		for _, m := range part {
			if !s.addApparent(m.index) {
				s.add(m)
			}
		}
		if err := cmp.Or(s.cocycles.checkBudget(), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// addApparent is the shortcut for apparent pairs (Bauer 2021): an edge with a link is paired with its first cofacet, and
// creates no class. It applies if no cocycle has support at the edge's ends, and the link shows in one cache line of
// their neighbours, that of the samples next to one of them in time. Most edges are such.
func (s *cohomology) addApparent(p edgeIndex) bool {
	u, v, g := p.high(), p.low(), &s.neighbours
	if len(s.cocycles.incident[u])|len(s.cocycles.incident[v]) != 0 {
		return false
	}
	block := u >> 6 &^ (wordsPerBlock - 1)
	a, b := (*[wordsPerBlock]uint64)(g.bits[u*g.words+block:]), (*[wordsPerBlock]uint64)(g.bits[v*g.words+block:])
	if a[0]&b[0]|a[1]&b[1]|a[2]&b[2]|a[3]&b[3]|a[4]&b[4]|a[5]&b[5]|a[6]&b[6]|a[7]&b[7] == 0 {
		return false
	}
	g.bits[u*g.words+v>>6] |= 1 << (v & 63)
	b[u>>6&(wordsPerBlock-1)] |= 1 << (u & 63)
	return true
}

// fewClasses is as many rows at an edge's ends as are quicker to read than to rule out.
const fewClasses = 4

// add extends each cocycle to an edge, with the value that makes its coboundary zero on the edge's cofacets if one does.
// An edge with an empty link creates a class, unless it is the death of a component: as in clearing (Chen and Kerber
// 2011), what is paired in one dimension is skipped in the next.
func (s *cohomology) add(m filteredEdge) {
	u, v := m.index.high(), m.index.low()
	nu, nv := s.neighbours.of(u), s.neighbours.of(v)
	link := uint64(math.MaxUint64) // the link's words folded into one, or more
	if len(s.cocycles.incident[u])+len(s.cocycles.incident[v]) > fewClasses {
		link = foldCommon(nu, nv)
	}
	near := s.classesAt(m.index, link)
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
			w := nu.firstCommon(nv)
			if c.onEdge = c.atU.has(w) != c.atV.has(w); c.onEdge {
				s.cocycles.setOne(c, u, v)
			}
			s.nonzero = append(s.nonzero, c)
		}
	}
	if len(s.nonzero) > 0 {
		s.reduce(m)
	}
	if link == 0 && !s.merge(m) {
		s.cocycles.create(m)
	}
	s.neighbours.join(u, v)
}

// addExtended adds an edge to which the cocycles have been extended already.
func (s *cohomology) addExtended(m filteredEdge) {
	u, v := m.index.high(), m.index.low()
	for _, c := range s.classesAt(m.index, math.MaxUint64) {
		if c.onEdge = c.atU.has(v); pathParities(s.neighbours.of(u), s.neighbours.of(v), c.atU, c.atV).oddWith(c.onEdge) {
			s.nonzero = append(s.nonzero, c)
		}
	}
	if len(s.nonzero) > 0 {
		s.reduce(m)
	}
	s.neighbours.join(u, v)
}

// classesAt returns the classes whose rows at an edge's ends may meet its folded link, and notes those rows in them.
func (s *cohomology) classesAt(p edgeIndex, link uint64) []*class {
	near, atU, atV := s.near[:0], s.cocycles.incident[p.high()], s.cocycles.incident[p.low()]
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
	return near
}

// merge is a step of Kruskal's algorithm (1956), which gives H0. It reports whether the edge joins two components.
func (s *cohomology) merge(m filteredEdge) bool {
	merged := s.components.union(m.index)
	if merged && m.scale > 0 {
		s.finite.H0 = append(s.finite.H0, Bar{Death: m.scale, BirthEdge: NoEdge, DeathEdge: m.index.edge()})
	}
	return merged
}

// reduce is the column reduction (Edelsbrunner, Letscher and Zomorodian 2002) of the coboundaries that are not zero on
// the new edge's cofacets. By the elder rule, the youngest class with a pivot dies, and is added to the elders that
// share it.
func (s *cohomology) reduce(death filteredEdge) {
	u, v := death.index.high(), death.index.low()
	nu, nv := s.neighbours.of(u), s.neighbours.of(v)
	for _, c := range s.nonzero {
		c.coboundary = s.cocycles.newRow()
		value := -bit(c.onEdge)
		for k, word := range nu {
			c.coboundary[k] = (c.atU[k] ^ c.atV[k] ^ value) & word & nv[k]
		}
	}
	slices.SortFunc(s.nonzero, func(a, b *class) int { return b.order - a.order })
	for i, c := range s.nonzero {
		if pivot := c.coboundary.first(); pivot >= 0 {
			s.elders = s.elders[:0]
			for _, older := range s.nonzero[i+1:] {
				if older.coboundary.has(pivot) {
					older.coboundary.toggle(c.coboundary)
					s.elders = append(s.elders, older)
				}
			}
			s.cocycles.kill(c, s.elders)
			if death.scale > c.birth.scale {
				s.finite.H1 = append(s.finite.H1,
					Bar{Birth: c.birth.scale, Death: death.scale, BirthEdge: c.birth.index.edge(), DeathEdge: death.index.edge()})
			}
		}
		s.cocycles.release(c.coboundary)
	}
	s.nonzero = s.nonzero[:0]
}

// unionFind is a disjoint-set forest with path halving (Tarjan and van Leeuwen 1984).
type unionFind struct {
	parent []int32
	count  int
}

func newUnionFind(n int) unionFind {
	c := unionFind{make([]int32, n), n}
	for v := range c.parent {
		c.parent[v] = int32(v)
	}
	return c
}

// union reports whether the ends of an edge were in two components.
func (c *unionFind) union(p edgeIndex) bool {
	a, b := c.find(int32(p.high())), c.find(int32(p.low()))
	if a != b {
		c.parent[max(a, b)] = min(a, b)
		c.count--
	}
	return a != b
}

func (c *unionFind) find(v int32) int32 {
	for c.parent[v] != v {
		c.parent[v] = c.parent[c.parent[v]]
		v = c.parent[v]
	}
	return v
}
