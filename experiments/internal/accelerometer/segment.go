package accelerometer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/embedding"
	"flowtopo/signal"
)

const (
	// blocksPerSegment makes a block as long as the paper's cycle.
	blocksPerSegment = 10
	// leastBlocks is the number from which some can be left out.
	leastBlocks = 4
	// restShare is the amplitude, relative to that of the lively blocks, under which a block is at rest.
	restShare = 0.25
	// delayDim is the number of delay coordinates that stand for a single channel.
	delayDim = 3
)

// firstMotion returns the sample at which a segment of the given length should start: 0, unless the recording
// begins at rest, which has no loop to take a scale from.
func firstMotion(x signal.Signal, length int) int {
	period, _ := embedding.Period(x) // a shorter block would take a slow part of the cycle for rest
	block := max(length/blocksPerSegment, int(period), leastLength)
	if x.Len() < leastBlocks*block {
		return 0
	}
	amplitudes := make([]float64, x.Len()/block)
	for b := range amplitudes {
		amplitudes[b] = amplitude(x.Slice(b*block, (b+1)*block))
	}
	lively := stat.Quantile(0.75, stat.Empirical, slices.Sorted(slices.Values(amplitudes)), nil)
	first := slices.IndexFunc(amplitudes, func(a float64) bool { return a >= restShare*lively })
	if first == 0 {
		return 0
	}
	return min(first+1, len(amplitudes)-1) * block // the first block that moves may be mostly at rest
}

// decorrelation returns the first lag at which a channel's autocorrelation is under 1/e or has stopped falling.
func decorrelation(channel []float64) int {
	centred := slices.Clone(channel)
	floats.AddConst(-stat.Mean(channel, nil), centred)
	n, power := len(centred), floats.Dot(centred, centred)
	lag, previous := 1, power
	for ; lag < n/(4*delayDim); lag++ {
		product := floats.Dot(centred[lag:], centred[:n-lag])
		if product <= power/math.E || product >= previous {
			break
		}
		previous = product
	}
	return lag
}
