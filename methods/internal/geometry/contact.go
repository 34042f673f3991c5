package geometry

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/internal/progress"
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
// That is the paper's eq. 12 solved for ε, and the contact function of Perram and Wertheim (1985).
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

// NewContacts returns the source of the scales at which the ellipsoids of each pair of the given samples first touch.
func NewContacts(ctx context.Context, states signal.Signal, samples []int, fit Fit) (persistence.Source, error) {
	x, d := states.Select(samples), states.Dim()
	factors := make([]factor, len(samples))
	var done atomic.Int64
	err := parallel.For(ctx, len(samples), 64, func(from, to int) {
		shape := NewEllipsoid(d)
		for v := from; v < to; v++ {
			fit(samples[v], shape)
			factors[v], _ = factorise(shape.Sigma, d)
		}
		progress.Report(ctx, "ellipsoids", int(done.Add(int64(to-from))), len(samples))
	})
	if err != nil {
		return nil, err
	}
	if v := slices.IndexFunc(factors, func(f factor) bool { return f.l == nil }); v >= 0 {
		return nil, fmt.Errorf("the shape of sample %d is not positive definite", samples[v])
	}
	if d > 3 {
		return newHypersolids(x, factors), nil
	}
	return newSolids(x, factors), nil
}
