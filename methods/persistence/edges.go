// Package persistence computes H0 and H1, over Z/2, of a flag filtration with any symmetric edge values.
package persistence

// Edges holds the scale at which each pair of vertices is joined. The values need not be a metric.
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
