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
	events     int     // the births and deaths of H1 classes so far

	zero          bitset   // the row of a cocycle at a vertex outside its support
	near, nonzero []*class // those at the new edge; those whose coboundary it leaves nonzero
	elders        []*class
}

func newCohomology(n int) *cohomology {
	return &cohomology{
		neighbours: newGraph(n),
		components: newUnionFind(n),
		cocycles:   cocycles{incident: make([][]cochainRow, n), words: wordsFor(n)},
		finite:     Diagram{H0: make([]Bar, 0, n)},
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
	p := m.index
	u, v := p.high(), p.low()
	nu, nv := s.neighbours.of(u), s.neighbours.of(v)
	atU, atV := s.cocycles.incident[u], s.cocycles.incident[v]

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
			s.nonzero = append(s.nonzero, c)
		}
	}
	if len(s.nonzero) > 0 {
		s.reduce(m)
	}
	if link == 0 && !s.merge(m) {
		s.cocycles.create(m)
		s.events++
	}
	s.neighbours.join(u, v)
}

// merge is a step of Kruskal's algorithm (1956), which gives H0. It reports whether the edge joins two components.
func (s *cohomology) merge(m filteredEdge) bool {
	merged := s.components.union(m.index)
	if merged && m.scale > 0 {
		s.finite.H0 = append(s.finite.H0, Bar{Death: m.scale, BirthEdge: NoEdge, DeathEdge: m.index.edge()})
	}
	return merged
}

// reduce is the column reduction (Edelsbrunner, Letscher and Zomorodian 2002) of the coboundaries that no value on the
// new edge makes zero. By the elder rule, the youngest class with a pivot dies, and is added to the elders that share it.
func (s *cohomology) reduce(death filteredEdge) {
	u, v := death.index.high(), death.index.low()
	nu, nv := s.neighbours.of(u), s.neighbours.of(v)
	link := s.cocycles.newRow()
	for k := range link {
		link[k] = nu[k] & nv[k]
	}
	w := link.first()
	for _, c := range s.nonzero {
		c.coboundary = s.cocycles.newRow()
		for k, word := range link {
			c.coboundary[k] = (c.atU[k] ^ c.atV[k]) & word
		}
		if c.coboundary.has(w) {
			c.coboundary.toggle(link)
			s.cocycles.setOne(c, u, v)
		}
	}
	s.cocycles.release(link)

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
			s.events++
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
