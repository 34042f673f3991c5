package phase

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"flowtopo/methods"
	"flowtopo/methods/phase/internal/residual"
	"flowtopo/signal"
)

// removal is what the filter found in one channel of one part.
type removal struct {
	channel, from, to int
	cyclic, unchanged bool
	spread, level     float64 // the channel's standard deviation and the mean of its drift, in its own units
	hum               tone
	// These are variances, as shares of the channel's.
	white, coloured, drift float64
}

// tone is some hum: its strongest line in cycles per sample, and its root mean square in the channel's units.
type tone struct{ frequency, size float64 }

func compareRemovals(a, b removal) int {
	return cmp.Or(cmp.Compare(a.channel, b.channel), cmp.Compare(a.from, b.from))
}

// byChannel yields the parts of each channel from sorted removals.
func byChannel(all []removal) iter.Seq[[]removal] {
	return func(yield func([]removal) bool) {
		for rest := all; len(rest) > 0; {
			count := 1
			for count < len(rest) && rest[count].channel == rest[0].channel {
				count++
			}
			if !yield(rest[:count]) {
				return
			}
			rest = rest[count:]
		}
	}
}

// meanOver weighs each part by its length.
func meanOver(parts []removal, value func(removal) float64) (mean float64) {
	samples := 0
	for _, r := range parts {
		samples += r.to - r.from
		mean += (value(r) - mean) * float64(r.to-r.from) / float64(samples)
	}
	return mean
}

// describeRemovals gives the noise, the hum and the drift of each channel, as root mean squares in its own units.
func (m *Method) describeRemovals(notes *methods.Notes, x signal.Signal, all []removal) {
	const notable = 0.2 // of a channel's standard deviation
	drifts := false
	for parts := range byChannel(all) {
		unit := slices.MaxFunc(parts, func(a, b removal) int { return cmp.Compare(a.spread, b.spread) }).spread
		size := func(deviation func(removal) float64) float64 { // squares of the channel's own units could overflow
			return unit * math.Sqrt(meanOver(parts, func(r removal) float64 { return math.Pow(deviation(r)/unit, 2) }))
		}
		white := size(func(r removal) float64 { return r.spread * math.Sqrt(r.white) })
		coloured := size(func(r removal) float64 { return r.spread * math.Sqrt(r.coloured) })
		text := fmt.Sprintf("white %.2g", white)
		if coloured > white/10 {
			text += fmt.Sprintf(", coloured or in bursts %.2g", coloured)
		}
		text += ", " + humText(parts, size(func(r removal) float64 { return r.hum.size }), x.Rate)
		if cyclic := slices.DeleteFunc(slices.Clone(parts), func(r removal) bool { return !r.cyclic }); len(cyclic) > 0 {
			mean := meanOver(cyclic, func(r removal) float64 { return r.level })
			parts = cyclic
			drift := size(func(r removal) float64 { return math.Hypot(r.spread*math.Sqrt(r.drift), r.level-mean) })
			text += fmt.Sprintf("; drift %.2g", drift)
			drifts = drifts || drift > notable*size(func(r removal) float64 { return r.spread })
		}
		notes.Chose("noise in "+cmp.Or(x.Channels[parts[0].channel], fmt.Sprint("channel ", parts[0].channel)), "%s", text)
	}
	switch {
	case m.Drift == RemoveDrift && slices.ContainsFunc(all, func(r removal) bool { return !r.cyclic }):
		notes.Warn("where there is no cycle, nothing says what is slower than one, and the drift is kept")
	case drifts && m.Drift != RemoveDrift && !m.CycleOnly:
		notes.Chose("drift", "large, and kept; set drift=remove to drop it")
	}
	switch {
	case x.Len() < residual.FewestSamples:
		notes.Warn("the signal is unchanged: it takes %d samples to tell the noise from it", residual.FewestSamples)
	case slices.ContainsFunc(all, func(r removal) bool { return r.unchanged }):
		notes.Warn("where a channel has no cycle and cannot be told from white noise, it is unchanged")
	}
}

func humText(parts []removal, size, rate float64) string {
	strongest := slices.MaxFunc(parts, func(a, b removal) int { return cmp.Compare(a.hum.size, b.hum.size) }).hum
	switch {
	case strongest.size == 0:
		return "no hum"
	case rate > 0:
		return fmt.Sprintf("hum %.2g at %.3g Hz", size, strongest.frequency*rate)
	}
	return fmt.Sprintf("hum %.2g with a period of %.3g samples", size, 1/strongest.frequency)
}
