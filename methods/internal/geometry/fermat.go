package geometry

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// Fermat returns the least cost of a path between each pair, where a hop costs its length to the power p ≥ 1.
// It is exact. Where the samples lie near a set of few dimensions, its time grows with the number of pairs.
func Fermat(ctx context.Context, x signal.Signal, p float64) (*persistence.Edges, error) {
	if p == 1 {
		return Distances(ctx, x, 1)
	}
	direct := newDistances(x, 1)
	edges, err := storeRows(ctx, x.Len(), func(row []float64, first, v int) {
		direct.squares(row, first, v)
		if p != 2 {
			for j, square := range row {
				row[j] = math.Pow(square, p/2)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	graph, err := usefulHops(ctx, edges, firstCopies(x))
	if err != nil {
		return nil, err
	}
	return edges, shortestPaths(ctx, edges, graph, x)
}

// firstCopies returns, for each sample, the first that is equal to it.
func firstCopies(x signal.Signal) []int {
	order := indices(x.Len())
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(slices.Compare(x.At(i), x.At(j)), i-j) })
	first := indices(x.Len())
	for k := 1; k < len(order); k++ {
		if slices.Equal(x.At(order[k-1]), x.At(order[k])) {
			first[order[k]] = first[order[k-1]]
		}
	}
	return first
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// hop is an edge as seen from one of its ends.
type hop struct {
	to   int
	cost float64
}

const (
	// mostDetours bounds the search for a way round a hop. In many dimensions there is seldom one to find.
	mostDetours = 48
	// mostHops keeps the graph within about 1.5 GB.
	mostHops = 15_000_000
)

// usefulHops drops the hops that two shorter ones replace at no more cost. For p = 2 those are the hops with a
// sample in the ball that they span, so what is left is the Gabriel graph, or for p > 2 a part of it, and a few hops
// whose detour was not worth finding. A repeated sample is tied to its first copy alone.
func usefulHops(ctx context.Context, direct *persistence.Edges, first []int) ([][]hop, error) {
	n := direct.Len()
	earlier := make([][]hop, n)
	var kept atomic.Int64
	err := parallel.For(ctx, n, rowsPerTask, func(from, to int) {
		open := make([]hop, 0, to)
		for i := from; i < to && kept.Load() <= mostHops; i++ {
			if first[i] != i {
				earlier[i] = []hop{{to: first[i]}}
				continue
			}
			open = open[:0]
			for j, cost := range direct.Row(i) {
				if first[j] == j {
					open = append(open, hop{j, cost})
				}
			}
			earlier[i] = thin(open, direct)
			kept.Add(int64(len(earlier[i])))
		}
	})
	if err != nil {
		return nil, err
	}
	if kept.Load() > mostHops {
		return nil, fmt.Errorf("%w: these %d samples fill so many dimensions that their paths could use over %d hops",
			persistence.ErrBudget, n, mostHops)
	}
	// So far only earlier samples were tried as detours. Now each end's shortest hops are.
	graph := bothWays(earlier)
	err = parallel.For(ctx, n, rowsPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			slices.SortFunc(graph[i], cheapestFirst)
		}
	})
	if err != nil {
		return nil, err
	}
	err = parallel.For(ctx, n, rowsPerTask, func(from, to int) {
		row := make([]float64, n)
		for i := from; i < to; i++ {
			for j := range row {
				row[j] = math.Inf(1)
			}
			for _, h := range graph[i] {
				row[h.to] = h.cost
			}
			earlier[i] = slices.DeleteFunc(earlier[i], func(h hop) bool {
				return slices.ContainsFunc(graph[h.to][:min(len(graph[h.to]), mostDetours)], func(via hop) bool {
					return replaces(row[via.to], via.cost, h.cost)
				})
			})
		}
	})
	return bothWays(earlier), err
}

func cheapestFirst(a, b hop) int { return cmp.Compare(a.cost, b.cost) }

// replaces asks for strictly shorter hops, so that no two hops are each dropped in favour of the other.
func replaces(out, back, direct float64) bool {
	return out+back <= direct && out < direct && back < direct
}

// thin keeps the shortest of one sample's hops, drops those that a detour through its end replaces, and repeats.
func thin(open []hop, direct *persistence.Edges) []hop {
	var kept []hop
	for len(open) > 0 && len(kept) < mostDetours {
		via := open[0]
		for _, h := range open {
			if h.cost < via.cost {
				via = h
			}
		}
		kept = append(kept, via)
		left := 0
		for _, h := range open {
			open[left] = h
			if h.to != via.to && !replaces(via.cost, direct.At(via.to, h.to), h.cost) {
				left++
			}
		}
		open = open[:left]
	}
	return append(kept, open...)
}

func bothWays(earlier [][]hop) [][]hop {
	graph := make([][]hop, len(earlier))
	for i, hops := range earlier {
		graph[i] = slices.Clone(hops)
		for _, h := range hops {
			graph[h.to] = append(graph[h.to], hop{i, h.cost})
		}
	}
	return graph
}
