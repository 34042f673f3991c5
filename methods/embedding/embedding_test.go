package embedding_test

import (
	"fmt"
	"math"
	"testing"

	"flowtopo/methods/embedding"
	"flowtopo/signal"
)

func ExampleDelay() {
	x := signal.Signal{Channels: []string{"x"}, Values: []float64{1, 2, 3, 4, 5}}
	states := embedding.Delay(x, 2, 2)
	fmt.Println(states.Channels, states.At(0), states.At(2))
	// Output: [x x+2] [1 3] [3 5]
}

func TestWindowsTurnASineOnAnyBaselineIntoACircle(t *testing.T) {
	const period = 48
	x := signal.New(20*period, "x")
	for i := range x.Values {
		x.Values[i] = 1e6 + math.Sin(2*math.Pi*float64(i)/period)
	}
	states := embedding.Windows(x, period, 3)
	radius := math.Hypot(states.At(0)[0], states.At(0)[1])
	for i := range x.Len() {
		state := states.At(i)
		if math.Abs(math.Hypot(state[0], state[1])/radius-1) > 1e-6 || math.Abs(state[2]) > 1e-6 || radius < 1 {
			t.Fatalf("state %d is %v, off a circle of radius %g", i, state, radius)
		}
	}
}
