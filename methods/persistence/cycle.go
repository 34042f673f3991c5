package persistence

import (
	"context"
	"math"
	"slices"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/internal/progress"
)

// Cycle returns the vertices, in order, of a loop that is born with an H1 bar: its birth edge, closed by the path
// of least total scale through earlier edges. It returns nil for a bar that is not a loop of these edges.
func Cycle(edges *Edges, bar Bar) []int {
	cycles, _ := Cycles(context.Background(), edges, []Bar{bar}) // only a context can fail it
	return cycles[0]
}

// Cycles returns the [Cycle] of each bar. It passes over all the edges once.
func Cycles(ctx context.Context, source Source, bars []Bar) ([][]int, error) {
	n, latest := source.Len(), 0.0
	births := make([]filteredEdge, len(bars))
	isEdge := func(e Edge) bool { return 0 <= e.U && e.U < e.V && e.V < n }
	for i, bar := range bars {
		if isEdge(bar.BirthEdge) {
			births[i].index = indexOf(bar.BirthEdge.U, bar.BirthEdge.V)
			lookUp(source, births[i:i+1])
			latest = max(latest, births[i].scale)
		}
	}
	candidates, err := mayBeWithin(ctx, source, latest)
	cycles := make([][]int, len(bars))
	for i := 0; i < len(bars) && err == nil; i++ {
		if isEdge(bars[i].BirthEdge) {
			cycles[i] = shortestCycle(ctx, source, candidates, births[i])
		}
		progress.Report(ctx, "cycles", i+1, len(bars))
		err = ctx.Err()
	}
	return cycles, err
}

// mayBeWithin returns a graph that holds every edge up to a scale.
func mayBeWithin(ctx context.Context, source Source, scale float64) (graph, error) {
	g := newGraph(source.Len())
	return g, parallel.For(ctx, g.n, 64, func(top, bottom int) { // no other task writes to this column of words
		var low, high [stripWidth]float64
		for first := 0; first < bottom && ctx.Err() == nil; first += stripWidth {
			for v := max(top, first+1); v < bottom; v++ {
				count := min(v-first, stripWidth)
				source.Bounds(low[:count], high[:count], first, v)
				for k, least := range low[:count] {
					if least <= scale {
						g.join(first+k, v)
					}
				}
			}
		}
	})
}

// shortestCycle is Dijkstra's algorithm (1959) from one end of an edge to the other, through earlier edges.
func shortestCycle(ctx context.Context, source Source, candidates graph, birth filteredEdge) []int {
	from, to := birth.index.high(), birth.index.low()
	cost := slices.Repeat([]float64{math.Inf(1)}, candidates.n)
	previous := make([]int, candidates.n)
	visited, frontier := make(bitset, candidates.words), make(bitset, candidates.words)
	u := from
	relax := lookup{source: source, use: func(edges []Edge, scales []float64) {
		for k, e := range edges {
			if v := e.U + e.V - u; filtered(e, scales[k]).before(birth) && cost[u]+scales[k] < cost[v] {
				cost[v], previous[v] = cost[u]+scales[k], u
				frontier.add(v)
			}
		}
	}}
	for cost[from] = 0; u != to; {
		visited.add(u)
		frontier.drop(u)
		for v := range candidates.of(u).members() {
			if !visited.has(v) {
				relax.add(Edge{min(u, v), max(u, v)})
			}
		}
		relax.flush()
		if u = frontier.first(); u < 0 || ctx.Err() != nil {
			return nil
		}
		for v := range frontier.members() {
			if cost[v] < cost[u] {
				u = v
			}
		}
	}

	cycle := []int{to}
	for v := to; v != from; {
		v = previous[v]
		cycle = append(cycle, v)
	}
	return cycle
}
