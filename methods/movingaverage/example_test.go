package movingaverage_test

import (
	"context"
	"fmt"

	"flowtopo/methods/movingaverage"
	"flowtopo/signal"
)

// On a ramp, the window from i-10 to i+9 lags by half a sample.
func Example() {
	x := signal.New(100, "x")
	for i := range x.Values {
		x.Values[i] = float64(i)
	}
	result, err := movingaverage.New().Denoise(context.Background(), x)
	fmt.Printf("%.1f %v\n", result.Signal.Values[50:53], err)
	// Output: [49.5 50.5 51.5] <nil>
}
