package persistence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

type step struct {
	scale float64
	pair  uint32
}

func (e *Edges) step(u, v int) step { return step{e.At(u, v), uint32(max(u, v)<<16 | min(u, v))} }
func (s step) edge() Edge           { return Edge{int(s.pair & 0xffff), int(s.pair >> 16)} }
func (s step) before(t step) bool   { return s.scale < t.scale || s.scale == t.scale && s.pair < t.pair }

type bitset []uint64

func (b bitset) has(i int) bool { return b[i>>6]>>(i&63)&1 != 0 }
func (b bitset) set(i int)      { b[i>>6] |= 1 << (i & 63) }
func (b bitset) first() int {
	for k, word := range b {
		if word != 0 {
			return k<<6 + bits.TrailingZeros64(word)
		}
	}
	return -1
}

func (b bitset) xor(c bitset) {
	for k, word := range c {
		b[k] ^= word
	}
}

type class struct {
	birth    step
	rows     []bitset
	residual bitset
}

type sweep struct {
	neighbours []bitset
	touching   [][]*class
	component  []int
	merges     int
	link       bitset
	diagram    Diagram
}

func newSweep(n int) *sweep {
	s := &sweep{touching: make([][]*class, n), link: make(bitset, (n+63)/64)}
	for v := range n {
		s.neighbours = append(s.neighbours, make(bitset, len(s.link)))
		s.component = append(s.component, v)
	}
	return s
}

func (s *sweep) run(ctx context.Context, edges *Edges, last step) error {
	var steps []step
	for v := range edges.n {
		radius := 0.0
		for u := range edges.n {
			if !(edges.At(u, v) >= 0) {
				return fmt.Errorf("the edge between vertices %d and %d has scale %v", v, u, edges.At(u, v))
			}
			radius = max(radius, edges.At(u, v))
		}
		last.scale = math.Min(last.scale, radius)
	}
	for v := range edges.n {
		for u := range v {
			if e := edges.step(u, v); !last.before(e) {
				steps = append(steps, e)
			}
		}
	}
	slices.SortFunc(steps, func(a, b step) int {
		if a.scale == b.scale {
			return cmp.Compare(a.pair, b.pair)
		}
		return cmp.Compare(a.scale, b.scale)
	})
	for i, e := range steps {
		if i%4096 == 0 && ctx.Err() != nil {
			break
		}
		s.add(e)
	}
	return ctx.Err()
}

func (s *sweep) live() []*class {
	var live []*class
	for v, classes := range s.touching {
		for _, c := range classes {
			if c.birth.edge().U == v {
				live = append(live, c)
			}
		}
	}
	return live
}

func (s *sweep) root(v int) int {
	for s.component[v] != v {
		s.component[v] = s.component[s.component[v]]
		v = s.component[v]
	}
	return v
}

func (s *sweep) row(c *class, v int) bitset {
	if c.rows[v] == nil {
		c.rows[v] = make(bitset, len(s.link))
		s.touching[v] = append(s.touching[v], c)
	}
	return c.rows[v]
}

func (s *sweep) add(e step) {
	u, v := e.edge().U, e.edge().V
	for k := range s.link {
		s.link[k] = s.neighbours[u][k] & s.neighbours[v][k]
	}
	s.neighbours[u].set(v)
	s.neighbours[v].set(u)
	w := s.link.first()
	switch {
	case w >= 0:
		s.reduce(e, s.extend(u, v, w))
	case s.root(u) != s.root(v):
		s.component[s.root(u)] = s.root(v)
		s.merges++
		if e.scale > 0 {
			s.diagram.H0 = append(s.diagram.H0, Bar{Death: e.scale, BirthEdge: NoEdge, DeathEdge: e.edge()})
		}
	default:
		c := &class{birth: e, rows: make([]bitset, len(s.touching)), residual: make(bitset, len(s.link))}
		s.row(c, u).set(v)
		s.row(c, v).set(u)
	}
}

func (s *sweep) extend(u, v, w int) (broken []*class) {
	classes := slices.Clone(s.touching[u])
	for _, c := range s.touching[v] {
		if c.rows[u] == nil {
			classes = append(classes, c)
		}
	}
	for _, c := range classes {
		clear(c.residual)
		c.residual.xor(c.rows[u])
		c.residual.xor(c.rows[v])
		if c.residual.has(w) {
			s.row(c, u).set(v)
			s.row(c, v).set(u)
			c.residual.xor(s.link)
		}
		for k, word := range s.link {
			c.residual[k] &= word
		}
		if c.residual.first() >= 0 {
			broken = append(broken, c)
		}
	}
	return broken
}

func (s *sweep) reduce(e step, broken []*class) {
	slices.SortFunc(broken, func(a, b *class) int {
		if b.birth.before(a.birth) {
			return -1
		}
		return 1
	})
	for i, c := range broken {
		pivot := c.residual.first()
		if pivot < 0 {
			continue
		}
		for _, older := range broken[i+1:] {
			if !older.residual.has(pivot) {
				continue
			}
			older.residual.xor(c.residual)
			for v, row := range c.rows {
				if row != nil {
					s.row(older, v).xor(row)
				}
			}
		}
		for v, row := range c.rows {
			if row != nil {
				s.touching[v] = slices.DeleteFunc(s.touching[v], func(d *class) bool { return d == c })
			}
		}
		if e.scale > c.birth.scale {
			s.diagram.H1 = append(s.diagram.H1,
				Bar{Birth: c.birth.scale, Death: e.scale, BirthEdge: c.birth.edge(), DeathEdge: e.edge()})
		}
	}
}
