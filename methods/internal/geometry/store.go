package geometry

import (
	"context"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/internal/progress"
	"flowtopo/methods/persistence"
)

const (
	// rowsPerTask is small enough to balance rows of unequal length over the cores.
	rowsPerTask = 32
	// stripWidth is the number of samples whose data stay in the cache for all the rows of a task.
	stripWidth = 512
)

// Store returns every scale of a source.
func Store(ctx context.Context, source persistence.Source) (*persistence.Edges, error) {
	return storeRows(ctx, source.Len(), func(row []float64, first, v int) { exactRow(source, row, first, v) })
}

// exactRow fills row with the scales of the edges to v from the vertices that start at first, a multiple of 64.
func exactRow(source persistence.Source, row []float64, first, v int) {
	switch source.(type) {
	case *distances, *solids: // their bounds are exact, and quicker
		source.Bounds(row, nil, first, v)
	default:
		edges := make([]persistence.Edge, len(row))
		for k := range edges {
			edges[k] = persistence.Edge{U: first + k, V: v}
		}
		source.Scales(row, edges)
	}
}

// storeRows shares out rows from both ends in turn. Cores that fill the same fresh page would wait for each other.
func storeRows(ctx context.Context, n int, fill func(row []float64, first, v int)) (*persistence.Edges, error) {
	if err := persistence.CheckSize(n); err != nil {
		return nil, err
	}
	edges, tasks := persistence.NewEdges(n), roundUp(n, rowsPerTask)/rowsPerTask
	var done atomic.Int64
	return edges, parallel.For(ctx, tasks, 1, func(turn, _ int) {
		task := turn / 2
		if turn%2 == 0 {
			task = tasks - 1 - task
		}
		top, bottom := task*rowsPerTask, min(n, (task+1)*rowsPerTask)
		for first := 0; first < bottom && ctx.Err() == nil; first += stripWidth {
			for v := max(top, first+1); v < bottom; v++ {
				fill(edges.Row(v)[first:min(v, first+stripWidth)], first, v)
			}
		}
		progress.Report(ctx, "edge scales", int(done.Add(1)), tasks)
	})
}

// Raised returns a source whose scales are those of another after raise, which must not fall as its scale rises.
func Raised(source persistence.Source, raise func(scale float64, e persistence.Edge) float64) persistence.Source {
	return raised{source, raise}
}

type raised struct {
	persistence.Source
	raise func(scale float64, e persistence.Edge) float64
}

func (r raised) Scales(scales []float64, edges []persistence.Edge) {
	r.Source.Scales(scales, edges)
	for k, e := range edges {
		scales[k] = r.raise(scales[k], e)
	}
}

func (r raised) Bounds(low, high []float64, first, v int) (exact bool) {
	exact = r.Source.Bounds(low, high, first, v)
	for k := range low {
		e := persistence.Edge{U: first + k, V: v}
		if low[k] = r.raise(low[k], e); !exact {
			high[k] = r.raise(high[k], e)
		}
	}
	return exact
}
