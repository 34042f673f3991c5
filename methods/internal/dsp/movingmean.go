package dsp

import "flowtopo/signal"

// MovingMean replaces sample i by the mean of the w = window(i) samples from i - w/2 on, cut at the ends of x. An even
// window therefore reaches one sample further back than forward. The cost does not depend on the windows.
func MovingMean(x signal.Signal, window func(i int) int) signal.Signal {
	n := x.Len()
	mean := x.Clone()
	sums := make([]float64, n+1)
	for c := range x.Dim() {
		origin := x.At(0)[c] // a large offset would swamp the running sums
		for i := range n {
			sums[i+1] = sums[i] + (x.At(i)[c] - origin)
		}
		for i := range n {
			w := window(i)
			from, to := max(i-w/2, 0), min(i-w/2+w, n)
			if to-from > 1 {
				mean.At(i)[c] = origin + (sums[to]-sums[from])/float64(to-from)
			}
		}
	}
	return mean
}
