package cloud

import (
	"fmt"
	"math"
	"sync"

	"flowtopo/methods"
	"flowtopo/methods/internal/rhythm"
)

// The paper's values, for a signal that has no period to derive them from.
const (
	paperK      = 20
	paperTau    = 7
	paperMinLag = 15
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

func (c *Cloud) outlineOnce(outline func() rhythm.Outline) func() rhythm.Outline {
	return sync.OnceValue(func() rhythm.Outline {
		cycle := outline()
		if !cycle.Found {
			c.notes.Chose("period", "none found")
			return cycle
		}
		text := fmt.Sprintf("%.1f samples", cycle.Samples)
		if c.Signal.Rate > 0 {
			text += fmt.Sprintf(" (%.4g s)", cycle.Samples/c.Signal.Rate)
		}
		if cycle.Drifts() {
			text += fmt.Sprintf(", drifting between %.0f and %.0f", cycle.Shortest, cycle.Longest)
		}
		c.notes.Chose("period", "%s", text)
		return cycle
	})
}

// derive returns given unless that is Auto; then rule's value for the period, or fallback if there is no period.
func (c *Cloud) derive(given, fallback int, rule func(rhythm.Outline) float64) int {
	if given != methods.Auto {
		return given
	}
	if cycle := c.cycle(); cycle.Found {
		return int(math.Round(rule(cycle)))
	}
	return fallback
}

// slowest is the period that sizes neighbourhoods: slow cycles need the most samples to show their direction.
func slowest(p rhythm.Outline) float64 {
	if p.Drifts() {
		return min(p.Longest, 1.5*p.Samples)
	}
	return p.Samples
}

// K returns the number of spatial neighbours: given, or derived if that is Auto.
func (c *Cloud) K(given int) int {
	return c.derive(given, paperK, func(p rhythm.Outline) float64 { return min(max(slowest(p)/2, 10), 60) })
}

// Tau returns the number of temporal neighbours on each side: given, or derived if that is Auto.
func (c *Cloud) Tau(given int) int {
	return c.derive(given, paperTau, func(p rhythm.Outline) float64 { return max(slowest(p)/6, 1) })
}

// MinLag returns the least lag of a return: given, or derived if that is Auto. Over half a period, it passes
// over the place where a figure of eight crosses itself.
func (c *Cloud) MinLag(given int) int {
	return c.derive(given, paperMinLag, func(p rhythm.Outline) float64 { return max(0.6*p.Shortest, 2) })
}

// Automatic reports whether the cloud chose its own embedding.
func (c *Cloud) Automatic() bool { return c.options.Embed == methods.AutoEmbedding }

// horizon keeps the cost linear in the signal's length.
func (c *Cloud) horizon() int {
	if c.options.Horizon == methods.Auto && !c.Automatic() && c.Complete() <= wholeHorizon {
		return c.Complete()
	}
	return c.derive(c.options.Horizon, wholeStretch, func(p rhythm.Outline) float64 {
		return max(horizonCycles*p.Samples, 2*p.Longest, leastHorizon)
	})
}

func (c *Cloud) chooseStretch() []int {
	n, start, length := c.Complete(), c.options.StretchStart, c.options.Stretch
	most := length
	switch {
	case length != methods.Auto:
	case !c.Automatic() && n <= wholeStretch:
		length, most = n, n
	default:
		length = c.derive(length, wholeStretch, func(p rhythm.Outline) float64 {
			return max(stretchCycles*p.Samples, leastStretch)
		})
		most = thinnedStretch
		if !c.cycle().Found {
			most = wholeStretch
		}
	}
	if start == methods.Auto {
		start = 0
		if c.options.Stretch == methods.Auto && length < n {
			start = max(0, min(c.cycle().Steadiest-length/2, n-length))
		}
	}
	length = min(length, n-start)
	samples := make([]int, min(length, most))
	for v := range samples {
		samples[v] = start + int(int64(v)*int64(length)/int64(len(samples)))
	}
	return samples
}
