package adaptiveaverage_test

import (
	"context"
	"fmt"

	"flowtopo/methods/adaptiveaverage"
	"flowtopo/signal"
)

// A sawtooth of period 20 gets a window of 10.
func Example() {
	x := signal.New(400, "x")
	for i := range x.Values {
		x.Values[i] = float64(i % 20)
	}
	result, err := adaptiveaverage.New().Denoise(context.Background(), x)
	fmt.Printf("%v %v\n", result.Notes.Choices[1], err)
	// Output: {window 10 to 10 samples} <nil>
}
