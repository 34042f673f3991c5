package geometry

import (
	"context"
	"fmt"
	"math"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// coincident is the squared offset, in units of an ellipsoid's axes, below which two centres count as one. It keeps
// the formulas clear of underflow.
const coincident = 1e-200

// Contact returns the scale ε at which two ellipsoids {x : xᵀΣ⁻¹x ≤ ε²} touch when their centres differ by v:
//
//	ε² = max over s in (0,1) of vᵀ(A/s + B/(1-s))⁻¹v.
//
// The shapes are row-major. The result is NaN unless both are positive definite.
func Contact(v, shapeA, shapeB []float64) float64 {
	a, okA := factorise(shapeA, len(v))
	b, okB := factorise(shapeB, len(v))
	switch {
	case !okA || !okB:
		return math.NaN()
	case len(v) > 3:
		return newFraction(len(v)).contact(v, a, b)
	}
	here, there := newSolid(make([]float64, len(v)), a), newSolid(v, b)
	return here.contact(&there)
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
	if d > 3 {
		return contactsInAnyDimension(ctx, x, factors)
	}
	each := make([]solid, n)
	for i := range each {
		each[i] = newSolid(x.At(i), factors[i])
	}
	all, edges := newSolids(each), persistence.NewEdges(n)
	return edges, forRows(ctx, n, func(from, to int) {
		for i := max(from, 1); i < to; i++ {
			all.contactRow(edges.Row(i))
		}
	})
}

func contactsInAnyDimension(ctx context.Context, x signal.Signal, factors []factor) (*persistence.Edges, error) {
	edges, d := persistence.NewEdges(x.Len()), x.Dim()
	return edges, forRows(ctx, x.Len(), func(from, to int) {
		f, v := newFraction(d), make([]float64, d)
		for i := from; i < to && ctx.Err() == nil; i++ {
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

// FittedContacts returns the scale at which the ellipsoids of each pair of the given samples first touch.
func FittedContacts(ctx context.Context, states signal.Signal, samples []int, fit Fit) (*persistence.Edges, error) {
	size := states.Dim() * states.Dim()
	shapes := make([]float64, len(samples)*size)
	err := parallel.For(ctx, len(samples), 64, func(from, to int) {
		shape := NewEllipsoid(states.Dim())
		for v := from; v < to; v++ {
			fit(samples[v], shape)
			copy(shapes[v*size:], shape.Sigma)
		}
	})
	if err != nil {
		return nil, err
	}
	return Contacts(ctx, states.Select(samples), shapes)
}
