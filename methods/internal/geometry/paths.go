package geometry

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/internal/progress"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// groupSize is the number of sources whose paths are found together.
const groupSize = 32

// costs holds the least cost so far from each source of a group to one sample.
type costs [groupSize]float64

// shortestPaths overwrites each edge with the cost of the shortest path in graph.
//
// Paths from sources that lie close together soon run side by side. So Dijkstra's algorithm from one source gives an
// order in which a few Bellman-Ford passes settle the whole group, each step working on all its sources at once.
func shortestPaths(ctx context.Context, edges *persistence.Edges, graph [][]hop, x signal.Signal) error {
	n := len(graph)
	samples := indices(n)
	groupByPlace(samples, x)
	tables := sync.Pool{New: func() any { return new(make([]costs, n)) }}
	var done atomic.Int64
	return parallel.For(ctx, n, groupSize, func(from, to int) {
		table := tables.Get().(*[]costs)
		defer tables.Put(table)
		sources, all := samples[from:to], *table
		settle(all, graph, sources)
		for left := 0; left < n; left += 64 { // in strips that stay in the cache
			for k, source := range sources {
				row := edges.Row(source)
				for j := left; j < min(left+64, len(row)); j++ {
					row[j] = all[j][k]
				}
			}
		}
		progress.Report(ctx, "shortest paths", int(done.Add(int64(len(sources)))), n)
	})
}

// groupByPlace orders samples as the leaves of a k-d tree, so that each run of groupSize lies close together.
func groupByPlace(samples []int, x signal.Signal) {
	if len(samples) <= groupSize {
		return
	}
	widest, width := 0, 0.0
	for c := range x.Dim() {
		low, high := math.Inf(1), math.Inf(-1)
		for _, i := range samples {
			low, high = min(low, x.At(i)[c]), max(high, x.At(i)[c])
		}
		if high-low > width {
			widest, width = c, high-low
		}
	}
	slices.SortFunc(samples, func(i, j int) int { return cmp.Compare(x.At(i)[widest], x.At(j)[widest]) })
	half := roundUp(len(samples)/2, groupSize)
	groupByPlace(samples[:half], x)
	groupByPlace(samples[half:], x)
}

// settle fills all with the costs from the sources.
func settle(all []costs, graph [][]hop, sources []int) {
	unreached := costs(slices.Repeat([]float64{math.Inf(1)}, groupSize))
	for i := range all {
		all[i] = unreached
	}
	stale := make([]bool, len(all)) // a neighbour's costs have fallen since the last visit
	for k, source := range sources {
		all[source][k] = 0
		for _, h := range graph[source] {
			stale[h.to] = true
		}
	}
	order := byCostFrom(sources[len(sources)/2], graph)
	for changed := true; changed; slices.Reverse(order) {
		changed = false
		for _, i := range order {
			if stale[i] && relax(&all[i], all, graph[i]) {
				changed = true
				for _, h := range graph[i] {
					stale[h.to] = true
				}
			}
			stale[i] = false
		}
	}
}

// relaxPortable lowers a sample's costs to those by way of its hops, and reports whether any fell.
func relaxPortable(own *costs, all []costs, hops []hop) (fell bool) {
	for _, h := range hops {
		for k, before := range &all[h.to] {
			if cost := before + h.cost; cost < own[k] {
				own[k], fell = cost, true
			}
		}
	}
	return fell
}

// byCostFrom returns the samples in the order in which Dijkstra's algorithm reaches them.
func byCostFrom(source int, graph [][]hop) []int {
	best := slices.Repeat([]float64{math.Inf(1)}, len(graph))
	best[source] = 0
	order := make([]int, 0, len(graph))
	for front := (frontier{{to: source}}); len(front) > 0; {
		here := front[0]
		heap.Pop(&front)
		if here.cost > best[here.to] {
			continue
		}
		order = append(order, here.to)
		for _, h := range graph[here.to] {
			if cost := here.cost + h.cost; cost < best[h.to] {
				best[h.to] = cost
				front = append(front, hop{h.to, cost})
				heap.Fix(&front, len(front)-1)
			}
		}
	}
	return order
}

// frontier is a heap of the samples reached. Its user reads the top and appends for itself, which saves boxing each.
type frontier []hop

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].cost < (*f)[j].cost }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(h any)         { *f = append(*f, h.(hop)) }
func (f *frontier) Pop() any           { *f = (*f)[:len(*f)-1]; return nil }
