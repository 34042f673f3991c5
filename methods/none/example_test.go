package none_test

import (
	"context"
	"fmt"

	"flowtopo/methods/none"
	"flowtopo/signal"
)

// The result is a copy of the signal.
func Example() {
	x := signal.Signal{Channels: []string{"x"}, Values: []float64{1, 5, 2}}
	result, err := none.New().Denoise(context.Background(), x)
	fmt.Printf("%v %v\n", result.Signal.Values, err)
	// Output: [1 5 2] <nil>
}
