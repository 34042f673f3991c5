package ellipsoid_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"flowtopo/methods"
	"flowtopo/methods/ellipsoid"
	"flowtopo/signal"
)

// A flat ellipse, travelled ten times in 50 samples each, has one loop and comes back after one period.
func Example() {
	x := signal.New(500, "x", "y")
	for i := range x.Len() {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 50)
		copy(x.At(i), []float64{10 * cos, sin})
	}

	ctx, method := context.Background(), ellipsoid.New()
	space, err := method.Build(ctx, x)
	if err != nil {
		log.Fatal(err)
	}
	loop, err := methods.FindLoop(ctx, space)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("one dominant loop:", loop.Dominant())

	returns, err := method.Returns(ctx, x)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("return time:", returns.Lags[100])
	// Output:
	// one dominant loop: true
	// return time: 50
}
