package tangent_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"flowtopo/methods"
	"flowtopo/methods/tangent"
	"flowtopo/signal"
)

// On a thin loop the nearest sample lies on the far side, which flows the other way.
func Example() {
	x := signal.New(40, "x", "y")
	for i := range x.Len() {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 40)
		copy(x.At(i), []float64{cos, 0.01 * sin})
	}
	for _, angle := range []float64{180, 90} {
		method := tangent.New()
		method.Embed, method.K, method.Tau, method.Angle = methods.NoEmbedding, 1, 1, angle
		space, err := method.Build(context.Background(), x)
		if err != nil {
			log.Fatal(err)
		}
		_, spatial := space.(methods.Fitted).Support(8)
		fmt.Println(spatial)
	}
	// Output:
	// [32]
	// [7]
}
