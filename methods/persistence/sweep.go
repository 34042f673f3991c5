package persistence

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// sweep is the persistent cohomology algorithm (de Silva, Morozov and Vejdemo-Johansson 2011): it adds the edges in
// order, and keeps a cocycle for each live H1 class. The triangles that an edge completes are the common neighbours of
// its ends, its link, so one bitset holds them all. An edge with a link forms an apparent pair (Bauer 2021) with one
// of them and starts no class.
type sweep struct {
	neighbours graph
	components components
	cocycles   cocycles
	ended      Diagram
	events     int // the births and deaths of H1 classes so far

	zero         bitset // the row of a cocycle at a vertex that it does not touch
	near, broken []*class
	heirs        []*class
}

func newSweep(n int) *sweep {
	return &sweep{
		neighbours: newGraph(n),
		components: newComponents(n),
		cocycles:   cocycles{touching: make([][]touch, n), words: wordsFor(n)},
		ended:      Diagram{H0: make([]Bar, 0, n)},
		zero:       make(bitset, wordsFor(n)),
	}
}

func (s *sweep) addAll(ctx context.Context, sorted []moment) error {
	for part := range slices.Chunk(sorted, 256) {
		for _, m := range part {
			if !s.addApparent(m.pair) {
				s.add(m)
			}
		}
		if err := cmp.Or(s.cocycles.checkBudget(), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// addApparent adds an edge if no cocycle touches its ends and its link shows in one cache line of their neighbours, that
// of the samples next to one of them in time. Most edges are such.
func (s *sweep) addApparent(p pair) bool {
	u, v, g := p.high(), p.low(), &s.neighbours
	if len(s.cocycles.touching[u])|len(s.cocycles.touching[v]) != 0 {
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

func (s *sweep) add(m moment) {
	p := m.pair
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
		s.reduce(m)
	}
	if link == 0 && !s.merge(m) {
		s.cocycles.start(m)
		s.events++
	}
	s.neighbours.join(u, v)
}

// merge joins the components at the ends of an edge, and reports whether they were two.
func (s *sweep) merge(m moment) bool {
	merged := s.components.union(m.pair)
	if merged && m.scale > 0 {
		s.ended.H0 = append(s.ended.H0, Bar{Death: m.scale, BirthEdge: NoEdge, DeathEdge: m.pair.edge()})
	}
	return merged
}

// reduce deals with the classes that no value on the new edge keeps closed. A class's residual is the set of new
// triangles on which it fails. Gaussian elimination, youngest first, ends as few classes as will mend the rest.
func (s *sweep) reduce(death moment) {
	u, v := death.pair.high(), death.pair.low()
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
			s.events++
			if death.scale > c.birth.scale {
				s.ended.H1 = append(s.ended.H1,
					Bar{Birth: c.birth.scale, Death: death.scale, BirthEdge: c.birth.pair.edge(), DeathEdge: death.pair.edge()})
			}
		}
		s.cocycles.release(c.residual)
	}
	s.broken = s.broken[:0]
}

// components is a union-find forest with path halving (Tarjan and van Leeuwen 1984).
type components struct {
	parent []int32
	count  int
}

func newComponents(n int) components {
	c := components{make([]int32, n), n}
	for v := range c.parent {
		c.parent[v] = int32(v)
	}
	return c
}

// union reports whether the ends of an edge were in two components.
func (c *components) union(p pair) bool {
	a, b := c.root(int32(p.high())), c.root(int32(p.low()))
	if a != b {
		c.parent[max(a, b)] = min(a, b)
		c.count--
	}
	return a != b
}

func (c *components) root(v int32) int32 {
	for c.parent[v] != v {
		c.parent[v] = c.parent[c.parent[v]]
		v = c.parent[v]
	}
	return v
}
