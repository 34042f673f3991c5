package spline_test

import (
	"context"
	"fmt"

	"flowtopo/methods/spline"
	"flowtopo/signal"
)

// The smoother finds the parabola under a zigzag of ±1.
func Example() {
	x := signal.New(40, "x")
	for i := range x.Values {
		x.Values[i] = float64(i*i + 2*(i%2) - 1)
	}
	result, err := spline.New().Denoise(context.Background(), x)
	fmt.Printf("%.0f %v\n", result.Signal.Values[20:23], err)
	// Output: [400 441 484] <nil>
}
