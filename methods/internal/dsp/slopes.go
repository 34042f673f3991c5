package dsp

import (
	"gonum.org/v1/gonum/stat"

	"flowtopo/signal"
)

// Slopes returns the velocity of x, per sample: the slope of the least-squares line through each sample and the span
// samples on either side, of which the ends have fewer (Savitzky and Golay 1964, at degree 1). x has at least two samples.
func Slopes(x signal.Signal, span int) signal.Signal {
	n := x.Len()
	slopes := signal.New(n, x.Channels...)
	span = min(span, n)
	for i := range n {
		first, last := max(0, i-span), min(n-1, i+span)
		count, middle := float64(last-first+1), float64(first+last)/2
		squares := count * (count*count - 1) / 12
		slope, origin := slopes.At(i), x.At(i) // summing offsets keeps a constant's slope at zero
		for j := first; j <= last; j++ {
			weight := (float64(j) - middle) / squares
			for c, value := range x.At(j) {
				slope[c] += weight * (value - origin[c])
			}
		}
	}
	return slopes
}

// TotalVariance returns the mean squared distance of the samples from their centroid.
func TotalVariance(x signal.Signal) (total float64) {
	for c := range x.Dim() {
		total += stat.PopVariance(x.Channel(c), nil)
	}
	return total
}
