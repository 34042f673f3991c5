// Package embedding turns a signal into states that trace its cycle as a loop.
package embedding

import (
	"fmt"

	"flowtopo/signal"
)

// Delay returns a state per sample: state i joins the samples i, i+delay, and so on, dim of them. The last
// (dim-1)·delay states reach past the end, and repeat the last sample there.
func Delay(x signal.Signal, dim, delay int) signal.Signal {
	var names []string
	for step := range dim {
		for _, channel := range x.Channels {
			if step > 0 {
				channel = fmt.Sprintf("%s+%d", channel, step*delay)
			}
			names = append(names, channel)
		}
	}
	states := signal.New(x.Len(), names...)
	states.Rate = x.Rate
	for i := range x.Len() {
		for step := range dim {
			copy(states.At(i)[step*x.Dim():], x.At(min(i+step*delay, x.Len()-1)))
		}
	}
	return states
}
