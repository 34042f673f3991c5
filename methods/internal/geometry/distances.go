// Package geometry fits ellipsoids to samples, and computes the scale of every pair: distances, contact scales and
// Fermat costs.
//
// Each function whose name ends in Portable has a vector form in assembly, which is tested against it.
package geometry

import (
	"context"
	"math"
	"sync/atomic"

	"flowtopo/methods"
	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

const (
	// rowsPerTask is small enough to balance rows of unequal length over the cores.
	rowsPerTask = 32
	// tileWidth is the number of samples whose distances are summed side by side.
	tileWidth = 16
)

// Distances returns factor times the Euclidean distance of each pair.
func Distances(ctx context.Context, x signal.Signal, factor float64) (*persistence.Edges, error) {
	return fromSquares(ctx, x, func(row, squares []float64) { scaledRoots(row, squares, factor) })
}

// fromSquares lets convert make each row of the edges from as many squared distances.
func fromSquares(ctx context.Context, x signal.Signal, convert func(row, squares []float64)) (*persistence.Edges, error) {
	n, d := x.Len(), x.Dim()
	if err := persistence.CheckSize(n); err != nil {
		return nil, err
	}
	tiles := make([]float64, roundUp(n, tileWidth)*d)
	for i := range n {
		for c, value := range x.At(i) {
			tiles[(i/tileWidth*d+c)*tileWidth+i%tileWidth] = value
		}
	}
	edges := persistence.NewEdges(n)
	return edges, forRows(ctx, n, func(from, to int) {
		var buffer [64 * tileWidth]float64
		for left := 0; left < to; left += len(buffer) { // a strip of tiles stays in the cache for all the rows
			for i := max(from, left+1); i < to; i++ {
				row := edges.Row(i)[left:min(i, left+len(buffer))]
				squaredDistances(buffer[:roundUp(len(row), tileWidth)], x.At(i), tiles[left*d:])
				convert(row, buffer[:len(row)])
			}
		}
	})
}

// forRows shares out rows from both ends in turn. Cores that fill the same fresh page would wait for each other.
func forRows(ctx context.Context, n int, work func(from, to int)) error {
	tasks := roundUp(n, rowsPerTask) / rowsPerTask
	var done atomic.Int64
	return parallel.For(ctx, tasks, 1, func(turn, _ int) {
		task := turn / 2
		if turn%2 == 0 {
			task = tasks - 1 - task
		}
		work(task*rowsPerTask, min(n, (task+1)*rowsPerTask))
		methods.ReportProgress(ctx, "edge scales", int(done.Add(1)), tasks)
	})
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// squaredDistancesPortable fills squares, a whole number of tiles long, with the squared distances from point.
// A tile holds tileWidth samples, channel by channel.
func squaredDistancesPortable(squares, point, tiles []float64) {
	for j := 0; j < len(squares); j += 4 {
		tile := tiles[j/tileWidth*tileWidth*len(point)+j%tileWidth:]
		var s0, s1, s2, s3 float64
		for c, value := range point {
			other := tile[c*tileWidth:][:4]
			d0, d1, d2, d3 := other[0]-value, other[1]-value, other[2]-value, other[3]-value
			s0, s1, s2, s3 = s0+d0*d0, s1+d1*d1, s2+d2*d2, s3+d3*d3
		}
		*(*[4]float64)(squares[j:]) = [4]float64{s0, s1, s2, s3}
	}
}

func scaledRootsPortable(row, squares []float64, factor float64) {
	for j, square := range squares[:len(row)] {
		row[j] = factor * math.Sqrt(square)
	}
}
