package pairwise

import (
	"context"
	"fmt"
	"math"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// Contact returns the scale ε at which two ellipsoids {x : xᵀΣ⁻¹x ≤ ε²} touch when their centres differ by v:
//
//	ε² = max over s in (0,1) of vᵀ(A/s + B/(1-s))⁻¹v.
//
// The shapes are row-major. The result is NaN unless both are positive definite.
func Contact(v, shapeA, shapeB []float64) float64 {
	a, okA := factorise(shapeA, len(v))
	b, okB := factorise(shapeB, len(v))
	if !okA || !okB {
		return math.NaN()
	}
	return newFraction(len(v)).contact(v, a, b)
}

// Contacts returns the Contact of each pair. The shapes are one d×d matrix per sample, row-major, end to end.
func Contacts(ctx context.Context, x signal.Signal, shapes []float64) (*persistence.Edges, error) {
	n, d := x.Len(), x.Dim()
	if err := persistence.CheckSize(n); err != nil {
		return nil, err
	}
	factors := make([]factor, n)
	for i := range factors {
		var ok bool
		if factors[i], ok = factorise(shapes[i*d*d:(i+1)*d*d], d); !ok {
			return nil, fmt.Errorf("the shape of sample %d is not positive definite", i)
		}
	}
	edges := persistence.NewEdges(n)
	return edges, parallel.For(ctx, n, rowsPerTask, func(from, to int) {
		f, v := newFraction(d), make([]float64, d)
		for i := from; i < to; i++ {
			row := edges.Row(i)
			for j := range row {
				for c := range v {
					v[c] = x.Values[j*d+c] - x.Values[i*d+c]
				}
				row[j] = f.contact(v, factors[i], factors[j])
			}
		}
	})
}
