package embedding

import (
	"flowtopo/methods/internal/rhythm"
	"flowtopo/signal"
)

// Period returns the typical length of x's cycle in samples, and whether x has a cycle at all.
// It is the length that suits [Windows].
func Period(x signal.Signal) (samples float64, found bool) {
	cycle := rhythm.Survey(x)
	return cycle.Samples, cycle.Found
}
