package persistence_test

import (
	"context"
	"fmt"

	"flowtopo/methods/persistence"
)

// The sides of a square close a loop, which its first diagonal fills.
func Example() {
	edges := persistence.NewEdges(4)
	copy(edges.Row(1), []float64{1})
	copy(edges.Row(2), []float64{5, 2})
	copy(edges.Row(3), []float64{4, 6, 3})

	diagram, err := persistence.Compute(context.Background(), edges, persistence.Options{})
	if err != nil {
		panic(err)
	}
	loop := diagram.H1[0]
	fmt.Println("from", loop.Birth, "to", loop.Death, "ended by", loop.DeathEdge, "through", persistence.Cycle(edges, loop))
	// Output: from 4 to 5 ended by {0 2} through [0 1 2 3]
}
