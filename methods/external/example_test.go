//go:build unix

package external_test

import (
	"context"
	"fmt"

	"flowtopo/methods/external"
	"flowtopo/signal"
)

// An awk program that drops the header and halves the only channel.
func Example() {
	method := external.New()
	method.Command = []string{"awk", "NR > 1 { print $1 / 2 }"}
	result, err := method.Denoise(context.Background(), signal.Signal{Channels: []string{"x"}, Values: []float64{2, 4, 6}})
	fmt.Println(result.Signal.Values, err)
	// Output: [1 2 3] <nil>
}
