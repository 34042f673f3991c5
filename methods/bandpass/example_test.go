package bandpass_test

import (
	"context"
	"fmt"
	"math"

	"flowtopo/methods/bandpass"
	"flowtopo/signal"
)

// A wave of 200 samples keeps its height and its mean, and loses a slow swell and a fast tone.
func Example() {
	x := signal.New(8000, "x")
	for i := range x.Values {
		turns := float64(i) / 200
		x.Values[i] = 5 + math.Cos(2*math.Pi*turns) + math.Cos(2*math.Pi*turns/20)/2 + math.Cos(2*math.Pi*turns*80)/5
	}
	result, err := bandpass.New().Denoise(context.Background(), x)
	fmt.Printf("%.1f %.1f %v\n", x.Values[4000], x.Values[4100], err)
	fmt.Printf("%.1f %.1f\n", result.Signal.Values[4000], result.Signal.Values[4100])
	// Output:
	// 6.7 4.7 <nil>
	// 5.9 4.1
}
