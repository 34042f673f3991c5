package signal_test

import (
	"fmt"
	"math"
	"testing"

	"flowtopo/signal"
)

func Example() {
	x := signal.New(3, "x", "y")
	x.SetChannel(1, []float64{10, 20, 30})
	fmt.Println(x.Len(), x.At(1), x.Slice(1, 3).Channel(1), x.Select([]int{2, 0}).Values)
	// Output: 3 [0 20] [20 30] [0 30 0 10]
}

func TestCheckNamesTheFault(t *testing.T) {
	channels := []string{"x", "y"}
	for _, c := range []struct {
		x    signal.Signal
		want string
	}{
		{signal.New(2, channels...), "<nil>"},
		{signal.Signal{}, "the signal has no channels"},
		{signal.New(1, channels...), "too few samples: the signal has 1, and at least 2 are needed"},
		{signal.Signal{Channels: channels, Values: make([]float64, 5)}, "5 values do not make whole samples of 2 channels"},
		{signal.Signal{Channels: channels, Values: []float64{0, 0, 0, math.Inf(-1)}}, `sample 1 of channel "y" is -Inf`},
	} {
		if got := fmt.Sprint(c.x.Check(2)); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
