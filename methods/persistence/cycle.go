package persistence

import (
	"math"
	"slices"
)

// Cycle returns the vertices, in order, of a loop that is born with an H1 bar: its birth edge, closed by the path
// of least total scale through earlier edges. It returns nil for a bar that is not a loop of these edges.
func Cycle(edges *Edges, bar Bar) []int {
	from, to := bar.BirthEdge.V, bar.BirthEdge.U
	if to < 0 || from <= to || from >= edges.n {
		return nil
	}
	birth := edges.moment(pairOf(from, to))

	// Dijkstra's algorithm, without a heap because every visit reads a whole row anyway.
	cost := slices.Repeat([]float64{math.Inf(1)}, edges.n)
	previous := make([]int, edges.n)
	visited := make([]bool, edges.n)
	cost[from] = 0
	for u := from; u != to; {
		visited[u] = true
		next, least := -1, math.Inf(1)
		for v := range edges.n {
			if visited[v] {
				continue
			}
			if e := edges.moment(pairOf(u, v)); e.before(birth) && cost[u]+e.scale < cost[v] {
				cost[v], previous[v] = cost[u]+e.scale, u
			}
			if cost[v] < least {
				next, least = v, cost[v]
			}
		}
		if next < 0 {
			return nil
		}
		u = next
	}

	cycle := []int{to}
	for v := to; v != from; {
		v = previous[v]
		cycle = append(cycle, v)
	}
	return cycle
}
