// Package geometry fits ellipsoids to samples, and computes the scale of every pair: distances, contact scales and
// Fermat costs.
//
// Each function whose name ends in Portable has a vector form in assembly, which is tested against it.
package geometry

import (
	"context"
	"math"

	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// Distances returns factor times the Euclidean distance of each pair.
func Distances(ctx context.Context, x signal.Signal, factor float64) (*persistence.Edges, error) {
	return Store(ctx, NewDistances(x, factor))
}

// NewDistances returns the source of [Distances].
func NewDistances(x signal.Signal, factor float64) persistence.Source { return newDistances(x, factor) }

type distances struct {
	x      signal.Signal
	tiles  nearest.Tiles
	factor float64
}

func newDistances(x signal.Signal, factor float64) *distances {
	return &distances{x, nearest.NewTiles(x), factor}
}

func (s *distances) Len() int { return s.x.Len() }

func (s *distances) Scales(scales []float64, edges []persistence.Edge) {
	d, values := s.x.Dim(), s.x.Values
	for k, e := range edges {
		scales[k] = s.factor * math.Sqrt(nearest.SquaredDistance(values[e.U*d:][:d], values[e.V*d:][:d]))
	}
}

func (s *distances) Bounds(low, _ []float64, first, v int) (exact bool) {
	s.tiles.Distances(low, s.x.At(v), first, s.factor)
	return true
}

// squares fills row with the squared distances from sample v to those from first on, which is where a tile starts.
func (s *distances) squares(row []float64, first, v int) { s.tiles.Squares(row, s.x.At(v), first) }

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }
