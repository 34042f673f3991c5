package rqa_test

import (
	"context"
	"fmt"
	"log"

	"flowtopo/methods"
	"flowtopo/methods/rips"
	"flowtopo/methods/rqa"
	"flowtopo/signal"
)

// The example of PyRQA's manual.
func ExampleAnalyse() {
	x := signal.Signal{
		Channels: []string{"x"},
		Values:   []float64{0.1, 0.5, 1.3, 0.7, 0.8, 1.4, 1.6, 1.2, 0.4, 1.1, 0.8, 0.2, 1.3},
	}
	balls := rips.New()
	balls.Embed = methods.Embedding{Dim: 2, Delay: 2}
	options := rqa.DefaultOptions()
	options.Scale = methods.FixedScale(0.65)

	result, err := rqa.Analyse(context.Background(), balls, x, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("RR %.6f, DET %.6f, LAM %.6f\n", result.Rate, result.Diagonal.Share, result.Vertical.Share)
	// Output: RR 0.371901, DET 0.411765, LAM 0.400000
}
