package nearest

import (
	"math"
	"slices"
)

// Group is the pieces of a signal that are nearest to one of them so far, by their first samples. That one is always
// the first.
type Group struct {
	Members   []int
	Limit     float64 // the distance from which a piece is not worth offering
	size      int
	distances []float64
}

// NewGroup returns a group that will hold size pieces, at least two.
func NewGroup(first, size int) *Group {
	return &Group{
		Members: append(make([]int, 0, size+1), first), distances: append(make([]float64, 0, size+1), -1),
		Limit: math.Inf(1), size: size,
	}
}

// Offer adds a piece if it is nearer than the limit.
func (g *Group) Offer(start int, distance float64) {
	if distance >= g.Limit {
		return
	}
	place, _ := slices.BinarySearch(g.distances, distance)
	g.Members, g.distances = slices.Insert(g.Members, place, start), slices.Insert(g.distances, place, distance)
	if len(g.Members) >= g.size {
		g.Members, g.distances, g.Limit = g.Members[:g.size], g.distances[:g.size], g.distances[g.size-1]
	}
}
