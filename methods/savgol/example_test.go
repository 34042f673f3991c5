package savgol_test

import (
	"context"
	"fmt"

	"flowtopo/methods/savgol"
	"flowtopo/signal"
)

// A ramp loses its zigzag of ±1.
func Example() {
	x := signal.New(100, "x")
	for i := range x.Values {
		x.Values[i] = float64(i + 2*(i%2) - 1)
	}
	result, err := savgol.New().Denoise(context.Background(), x)
	fmt.Printf("%.0f %v\n", result.Signal.Values[50:54], err)
	// Output: [50 51 52 53] <nil>
}
