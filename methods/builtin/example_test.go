package builtin_test

import (
	"context"
	"fmt"
	"log"

	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/param"
	"flowtopo/signal"
)

// A method can be made from its name and the text of its parameters, as configs and commands do.
func ExampleRegistry() {
	method, err := builtin.Registry().New("knn",
		param.Setting{Name: "k", Value: "2"}, param.Setting{Name: "embed", Value: "none"})
	if err != nil {
		log.Fatal(err)
	}
	x := signal.Signal{Channels: []string{"x"}, Values: []float64{0, 10, 1, 12}}
	denoised, err := method.(methods.Denoiser).Denoise(context.Background(), x)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(denoised.Signal.Values)
	// Output: [0.5 11 0.5 11]
}
