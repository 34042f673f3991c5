package cknn_test

import (
	"context"
	"fmt"
	"log"

	"flowtopo/methods"
	"flowtopo/methods/cknn"
	"flowtopo/signal"
)

// Neighbours are joined at the same scale in a dense cluster and in a sparse one.
func Example() {
	x := signal.New(6, "x")
	copy(x.Values, []float64{0, 1, 2, 100, 110, 120})
	method := cknn.New()
	method.Embed, method.K = methods.NoEmbedding, 1
	space, err := method.Build(context.Background(), x)
	if err != nil {
		log.Fatal(err)
	}
	edges, err := space.Edges(context.Background(), methods.AllSamples(space))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(edges.At(0, 1), edges.At(3, 4))
	// Output: 0.5 0.5
}
