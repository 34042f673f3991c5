package autotune

import (
	"flowtopo/methods"
	"flowtopo/methods/internal/rhythm"
)

const (
	// Unless the embedding is automatic, a signal up to wholeStretch samples long sets the scale as a whole,
	// and in one up to wholeHorizon long any sample can be any other's neighbour.
	wholeStretch = 2000
	wholeHorizon = 20000

	stretchCycles  = 4
	leastStretch   = 500
	thinnedStretch = 1000 // a longer automatic stretch is thinned to this many samples
	horizonCycles  = 5
	leastHorizon   = 500
)

// horizon returns how far in time neighbours are sought among n states. It keeps the cost linear in n.
func (p Period) horizon(options methods.Cloud, n int) int {
	if options.Horizon == methods.Auto && options.Embed != methods.AutoEmbedding && n <= wholeHorizon {
		return n
	}
	return p.derive(options.Horizon, wholeStretch, func(cycle rhythm.Outline) float64 {
		return max(horizonCycles*cycle.Samples, 2*cycle.Longest, leastHorizon)
	})
}

// stretch returns those of n states whose persistence sets the scale: a few cycles, where they repeat best.
func (p Period) stretch(options methods.Cloud, n int) []int {
	start, length, most := options.StretchStart, options.Stretch, options.Stretch
	switch {
	case length != methods.Auto:
	case options.Embed != methods.AutoEmbedding && n <= wholeStretch:
		length, most = n, n
	default:
		length = p.derive(length, wholeStretch, func(cycle rhythm.Outline) float64 {
			return max(stretchCycles*cycle.Samples, leastStretch)
		})
		most = thinnedStretch
		if !p().Found {
			most = wholeStretch
		}
	}
	if start == methods.Auto {
		start = 0
		if options.Stretch == methods.Auto && length < n {
			start = max(0, min(p().Steadiest-length/2, n-length))
		}
	}
	length = min(length, n-start)
	samples := make([]int, min(length, most))
	for v := range samples {
		samples[v] = start + int(int64(v)*int64(length)/int64(len(samples)))
	}
	return samples
}
