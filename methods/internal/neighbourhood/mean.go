package neighbourhood

import "flowtopo/signal"

// Mean sets into to the mean of the given samples, of which there must be at least one.
func Mean(into []float64, x signal.Signal, samples []int) {
	d := len(into)
	for c := range into {
		origin, sum := x.Values[samples[0]*d+c], 0.0 // summing offsets keeps a constant exact
		for _, j := range samples {
			sum += x.Values[j*d+c] - origin
		}
		into[c] = origin + sum/float64(len(samples))
	}
}
