// Package pairwise computes the scale of every pair of samples: distances, contact scales and Fermat costs.
package pairwise

import (
	"context"
	"math"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// rowsPerTask is small enough to balance rows of unequal length over the cores.
const rowsPerTask = 32

// Distances returns factor times the Euclidean distance of each pair.
func Distances(ctx context.Context, x signal.Signal, factor float64) (*persistence.Edges, error) {
	if err := persistence.CheckSize(x.Len()); err != nil {
		return nil, err
	}
	edges := persistence.NewEdges(x.Len())
	return edges, parallel.For(ctx, x.Len(), rowsPerTask, func(from, to int) {
		for i := from; i < to; i++ {
			row := edges.Row(i)
			for j := range row {
				sum := 0.0
				for c, v := range x.At(j) {
					sum += (v - x.At(i)[c]) * (v - x.At(i)[c])
				}
				row[j] = factor * math.Sqrt(sum)
			}
		}
	})
}

// Fermat returns the least cost of a path between each pair, where a hop costs its length to the power p.
func Fermat(ctx context.Context, x signal.Signal, p float64) (*persistence.Edges, error) {
	edges, err := Distances(ctx, x, 1)
	if err != nil {
		return nil, err
	}
	n := x.Len()
	for i := range n {
		for j, d := range edges.Row(i) {
			edges.Row(i)[j] = math.Pow(d, p)
		}
	}
	via := make([]float64, n)
	for k := 0; k < n && ctx.Err() == nil; k++ {
		for i := range n {
			via[i] = edges.At(i, k)
			row := edges.Row(i)
			for j := range row {
				if cost := via[i] + via[j]; cost < row[j] {
					row[j] = cost
				}
			}
		}
	}
	return edges, ctx.Err()
}
