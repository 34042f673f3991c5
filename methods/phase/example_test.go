package phase_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"flowtopo/methods/phase"
	"flowtopo/signal"
)

func ExampleMethod_Cycles() {
	x := signal.New(200, "x", "y")
	for i := range x.Len() {
		x.At(i)[0], x.At(i)[1] = math.Sincos(2 * math.Pi * float64(i) / 48)
	}
	cycles, err := phase.New().Cycles(context.Background(), x)
	if err != nil {
		log.Fatal(err)
	}
	for _, span := range cycles.Spans {
		fmt.Printf("%.0f to %.0f\n", span.Start, span.End)
	}
	// Output:
	// 12 to 60
	// 60 to 108
	// 108 to 156
}
