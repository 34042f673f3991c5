package localprojection_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"flowtopo/methods/localprojection"
	"flowtopo/signal"
)

// The jump of a noisy square wave stays sharp, which no low-pass filter achieves.
func Example() {
	random := rand.New(rand.NewPCG(1, 1))
	x := signal.New(2000, "x")
	for i := range x.Values {
		x.Values[i] = float64(10+10*(i/10%2)) + random.NormFloat64()/2
	}
	result, err := localprojection.New().Denoise(context.Background(), x)
	fmt.Printf("%.0f %v\n", result.Signal.Values[1008:1012], err)
	// Output: [10 10 20 20] <nil>
}
