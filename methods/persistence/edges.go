// Package persistence computes H0 and H1, over Z/2, of a flag filtration with any symmetric edge values.
//
// It computes persistent cohomology, whose bars are those of homology (de Silva, Morozov and Vejdemo-Johansson 2011), on
// bitsets, and never lists a triangle. The edges are cut into bands of scales (schedule.go). While many classes live, a
// band is sorted and reduced edge by edge (cohomology.go). Otherwise many bands are added at once, as a batch (batch.go):
// nearly all their edges are in apparent pairs, and need neither an order nor a scale. Of an edge that is not at hand only
// a level of a few bits is kept (levels.go), which for a costly scale need only be near (doubts.go).
package persistence

import "slices"

// Source gives the scales of edges as they are needed, so that they are never all in memory. It must be safe for
// concurrent use, and give the same scale for an edge every time.
type Source interface {
	// Len returns the number of vertices.
	Len() int
	// Scales sets scales[k] to the scale of edges[k].
	Scales(scales []float64, edges []Edge)
	// Bounds brackets the scale of Edge{first + k, v} between low[k] and high[k], for each k in range of low. If it
	// reports that they are exact, low holds the scales themselves and high is unused. first is a multiple of 64.
	Bounds(low, high []float64, first, v int) (exact bool)
}

// Edges holds the scale at which each pair of vertices is joined. The values need not be a metric. It is a [Source].
type Edges struct {
	n      int
	values []float64
}

// NewEdges returns the edges of n vertices, all at scale 0.
func NewEdges(n int) *Edges { return &Edges{n: n, values: allocate[float64](n * (n - 1) / 2)} }

// Len returns the number of vertices.
func (e *Edges) Len() int { return e.n }

// Row returns the scales of the edges from vertex i to the vertices before it, for reading or writing.
func (e *Edges) Row(i int) []float64 {
	start := i * (i - 1) / 2
	return e.values[start : start+i : start+i]
}

// At returns the scale of the edge between vertices i and j, which is 0 if they are the same.
func (e *Edges) At(i, j int) float64 {
	if i == j {
		return 0
	}
	return e.Row(max(i, j))[min(i, j)]
}

// Scales sets scales[k] to the scale of edges[k].
func (e *Edges) Scales(scales []float64, edges []Edge) {
	for k, edge := range edges {
		scales[k] = e.values[edge.V*(edge.V-1)/2+edge.U]
	}
}

// Bounds copies a part of row v into low.
func (e *Edges) Bounds(low, _ []float64, first, v int) (exact bool) {
	copy(low, e.Row(v)[first:])
	return true
}

// lookup gathers edges, asks a source for many scales at once, and hands each lot to use.
type lookup struct {
	source Source
	use    func(edges []Edge, scales []float64)
	edges  []Edge
	scales [lookupSize]float64
}

const lookupSize = 256

func (l *lookup) add(e Edge) {
	l.edges = append(l.edges, e)
	l.flushIfFull()
}

// addTile adds the marked edges of a tile.
func (l *lookup) addTile(marks *tile, row, column int) {
	l.edges = appendEdges(l.edges, marks, 64*column, 64*row)
	l.flushIfFull()
}

func (l *lookup) flushIfFull() {
	if len(l.edges) >= lookupSize {
		l.flush()
	}
}

func (l *lookup) flush() {
	for edges := range slices.Chunk(l.edges, lookupSize) {
		l.source.Scales(l.scales[:len(edges)], edges)
		l.use(edges, l.scales[:len(edges)])
	}
	l.edges = l.edges[:0]
}

// lookUp sets the scale of each entry from its index.
func lookUp(source Source, entries []filteredEdge) {
	edges, scales := make([]Edge, min(len(entries), lookupSize)), make([]float64, min(len(entries), lookupSize))
	for part := range slices.Chunk(entries, lookupSize) {
		for k, m := range part {
			edges[k] = m.index.edge()
		}
		source.Scales(scales[:len(part)], edges[:len(part)])
		for k := range part {
			part[k].scale = scales[k]
		}
	}
}
