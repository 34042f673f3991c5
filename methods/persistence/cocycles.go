package persistence

import (
	"fmt"
	"slices"
)

// class is a live H1 class, held as a cocycle: a row of bits for each vertex that it touches.
type class struct {
	age      int // its place in the order of births
	birth    moment
	vertices []uint16

	// What is known of it at the edge being added.
	seenAt   pair
	atU, atV bitset
	residual bitset
}

// touch is a class's row at one vertex: the neighbours to which the cocycle is 1.
type touch struct {
	folded uint64 // the union of the row's words, which rules out most classes without reading their rows
	age    int
	class  *class
	row    bitset
}

// cocycles holds the live classes by the vertices that they touch.
type cocycles struct {
	touching [][]touch // oldest first
	live     int
	born     int
	words    int
	free     []bitset // rows for reuse, all zero
	bytes    int64    // taken by rows, in use or free
}

func (z *cocycles) newRow() bitset {
	if len(z.free) == 0 {
		const mostWords = 1 << 20
		rows := min(max(int(z.bytes/8)/z.words, 64), mostWords/z.words) // as many again
		slab := allocate[uint64](rows * z.words)
		z.bytes += 8 * int64(len(slab))
		for i := rows - 1; i >= 0; i-- {
			z.free = append(z.free, slab[i*z.words:(i+1)*z.words])
		}
	}
	row := z.free[len(z.free)-1]
	z.free = z.free[:len(z.free)-1]
	return row
}

func (z *cocycles) checkBudget() error {
	if z.bytes > cocycleBudget {
		return fmt.Errorf("%w: %d loops are alive at once, and take over %.0f GB of memory",
			ErrBudget, z.live, float64(cocycleBudget)/1e9)
	}
	return nil
}

func (z *cocycles) release(row bitset) {
	clear(row)
	z.free = append(z.free, row)
}

// place returns where c is, or belongs, among the classes that touch v.
func (z *cocycles) place(c *class, v int) int {
	touching := z.touching[v]
	low, high := 0, len(touching)
	for low < high {
		if middle := (low + high) >> 1; touching[middle].age < c.age {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// at returns c's row at v, which it makes if there is none. The result is valid until the classes at v change.
func (z *cocycles) at(c *class, v int) *touch {
	i := z.place(c, v)
	if i == len(z.touching[v]) || z.touching[v][i].class != c {
		z.touching[v] = slices.Insert(z.touching[v], i, touch{age: c.age, class: c, row: z.newRow()})
		c.vertices = append(c.vertices, uint16(v))
	}
	return &z.touching[v][i]
}

// start makes a class whose cocycle is one edge.
func (z *cocycles) start(birth moment) {
	z.setOne(&class{age: z.born, birth: birth}, birth.pair.high(), birth.pair.low())
	z.born++
	z.live++
}

// setOne makes c's cocycle 1 on an edge.
func (z *cocycles) setOne(c *class, u, v int) {
	z.at(c, u).add(v)
	z.at(c, v).add(u)
}

func (t *touch) add(v int) {
	t.row.add(v)
	t.folded |= 1 << (v & 63)
}

// end removes c after adding its cocycle to those of its heirs.
func (z *cocycles) end(c *class, heirs []*class) {
	for _, vertex := range c.vertices {
		v := int(vertex)
		i := z.place(c, v)
		ended := z.touching[v][i]
		z.touching[v] = slices.Delete(z.touching[v], i, i+1)
		if ended.folded != 0 {
			for _, heir := range heirs {
				t := z.at(heir, v)
				t.folded = t.row.toggle(ended.row)
			}
		}
		z.release(ended.row)
	}
	z.live--
}

// restrict takes the edges that g lacks out of c's cocycle, and frees the rows that this empties.
func (z *cocycles) restrict(c *class, g graph) {
	c.vertices = slices.DeleteFunc(c.vertices, func(vertex uint16) bool {
		v := int(vertex)
		i := z.place(c, v)
		t := &z.touching[v][i]
		if t.folded = t.row.keep(g.of(v)); t.folded != 0 {
			return false
		}
		z.release(t.row)
		z.touching[v] = slices.Delete(z.touching[v], i, i+1)
		return true
	})
}

// survivors returns the live classes, oldest first.
func (z *cocycles) survivors() []*class {
	var live []*class
	for v, touching := range z.touching {
		for _, t := range touching {
			if t.class.birth.pair.low() == v {
				live = append(live, t.class)
			}
		}
	}
	slices.SortFunc(live, func(a, b *class) int { return a.age - b.age })
	return live
}
