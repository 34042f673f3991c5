package oval

import (
	"context"

	"flowtopo/methods/internal/pairwise"
	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// Contacts returns the scale at which the ovals of each pair of the given samples first touch.
func Contacts(ctx context.Context, states signal.Signal, samples []int, fit Fit) (*persistence.Edges, error) {
	size := states.Dim() * states.Dim()
	shapes := make([]float64, len(samples)*size)
	err := parallel.For(ctx, len(samples), 64, func(from, to int) {
		shape := New(states.Dim())
		for v := from; v < to; v++ {
			fit(samples[v], shape)
			copy(shapes[v*size:], shape.Sigma)
		}
	})
	if err != nil {
		return nil, err
	}
	return pairwise.Contacts(ctx, states.Select(samples), shapes)
}
