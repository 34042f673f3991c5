package persistence

import (
	"fmt"
	"slices"
)

// class is a live H1 class, held as a cocycle: a row of bits for each vertex of its support.
type class struct {
	order    int // its place in the order of births
	birth    filteredEdge
	vertices []uint16

	// What is known of it at the edge being added.
	seenAt     edgeIndex
	atU, atV   bitset
	onEdge     bool
	coboundary bitset // on the edge's cofacets, by apex
}

// cochainRow is a class's row at one vertex: the neighbours to which the cocycle is 1.
type cochainRow struct {
	folded uint64 // the union of the row's words, which rules out most classes without reading their rows
	order  int
	class  *class
	row    bitset
}

// cocycles holds the live classes by the vertices of their supports, much as an annotation matrix holds them by
// simplex (Boissonnat, Dey and Maria 2015).
type cocycles struct {
	incident [][]cochainRow // oldest first
	live     int
	born     int
	words    int
	free     []bitset // rows for reuse, all zero
	dead     []*class // for reuse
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

// place returns where c is, or belongs, among the classes with support at v.
func (z *cocycles) place(c *class, v int) int {
	incident := z.incident[v]
	low, high := 0, len(incident)
	for low < high {
		if middle := (low + high) >> 1; incident[middle].order < c.order {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// at returns c's row at v, which it makes if there is none. The result is valid until the classes at v change.
func (z *cocycles) at(c *class, v int) *cochainRow {
	i := z.place(c, v)
	if i == len(z.incident[v]) || z.incident[v][i].class != c {
		z.incident[v] = slices.Insert(z.incident[v], i, cochainRow{order: c.order, class: c, row: z.newRow()})
		c.vertices = append(c.vertices, uint16(v))
	}
	return &z.incident[v][i]
}

// create makes a class whose cocycle is one edge.
func (z *cocycles) create(birth filteredEdge) *class {
	if len(z.dead) == 0 {
		z.dead = append(z.dead, new(class))
	}
	c := z.dead[len(z.dead)-1]
	z.dead, *c = z.dead[:len(z.dead)-1], class{order: z.born, birth: birth, vertices: c.vertices[:0]}
	z.setOne(c, birth.index.high(), birth.index.low())
	z.born++
	z.live++
	return c
}

// setOne makes c's cocycle 1 on an edge.
func (z *cocycles) setOne(c *class, u, v int) {
	z.at(c, u).add(v)
	z.at(c, v).add(u)
}

func (t *cochainRow) add(v int) {
	t.row.add(v)
	t.folded |= 1 << (v & 63)
}

// kill removes c after adding its cocycle to those of its elders.
func (z *cocycles) kill(c *class, elders []*class) {
	for _, vertex := range c.vertices {
		v := int(vertex)
		i := z.place(c, v)
		dying := z.incident[v][i]
		z.incident[v] = slices.Delete(z.incident[v], i, i+1)
		if dying.folded != 0 {
			for _, elder := range elders {
				t := z.at(elder, v)
				t.folded = t.row.toggle(dying.row)
			}
		}
		z.release(dying.row)
	}
	z.dead = append(z.dead, c)
	z.live--
}

// restrict takes the edges that g lacks out of c's cocycle, and frees the rows that this empties.
func (z *cocycles) restrict(c *class, g graph) {
	c.vertices = slices.DeleteFunc(c.vertices, func(vertex uint16) bool {
		v := int(vertex)
		i := z.place(c, v)
		t := &z.incident[v][i]
		if t.folded = t.row.keep(g.of(v)); t.folded != 0 {
			return false
		}
		z.release(t.row)
		z.incident[v] = slices.Delete(z.incident[v], i, i+1)
		return true
	})
}

// basis returns the live classes, a basis of H1, oldest first.
func (z *cocycles) basis() []*class {
	var live []*class
	for v, incident := range z.incident {
		for _, t := range incident {
			if t.class.birth.index.low() == v {
				live = append(live, t.class)
			}
		}
	}
	slices.SortFunc(live, func(a, b *class) int { return a.order - b.order })
	return live
}
