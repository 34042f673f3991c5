package cloud

import (
	"math"

	"flowtopo/methods/internal/dsp"
	"flowtopo/signal"
)

// prepare returns the channels that the options ask for. Velocities have another unit than positions, so they are
// scaled to weigh as much: channel by channel if standardised, and else in total.
func (c *Cloud) prepare(x signal.Signal) signal.Signal {
	if span := c.options.Velocity; span > 0 {
		c.notes.Chose("velocity", "slopes over %d samples on either side", span)
		x = withVelocity(x, dsp.Slopes(x, span))
	}
	if !c.options.Standardise {
		return x
	}
	c.notes.Chose("channels", "standardised")
	standard := signal.New(x.Len(), x.Channels...) // a constant channel stays at zero
	standard.Rate = x.Rate
	for _, channel := range dsp.Standardise(x) {
		standard.SetChannel(channel.Index, channel.Values)
	}
	return standard
}

func withVelocity(x, slopes signal.Signal) signal.Signal {
	names := x.Clone().Channels
	for _, name := range x.Channels {
		names = append(names, name+" slope")
	}
	weight := 0.0
	const steady = 1e-20 // a smaller share of the variance is the rounding error of a straight line's slope
	if position, velocity := dsp.TotalVariance(x), dsp.TotalVariance(slopes); velocity > steady*position {
		weight = math.Sqrt(position / velocity)
	}
	both := signal.New(x.Len(), names...)
	both.Rate = x.Rate
	for i := range x.Len() {
		copy(both.At(i), x.At(i))
		for c, slope := range slopes.At(i) {
			both.At(i)[x.Dim()+c] = weight * slope
		}
	}
	return both
}
