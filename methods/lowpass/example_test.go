package lowpass_test

import (
	"context"
	"fmt"

	"flowtopo/methods/lowpass"
	"flowtopo/signal"
)

// A tone at the highest frequency is removed, and the level stays.
func Example() {
	x := signal.New(200, "x")
	for i := range x.Values {
		x.Values[i] = float64(4 + 2*(i%2))
	}
	result, err := lowpass.New().Denoise(context.Background(), x)
	fmt.Printf("%.1f %v\n", result.Signal.Values[100:103], err)
	// Output: [5.0 5.0 5.0] <nil>
}
