package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/internal/cyclescore"
)

// spoil adds what sensors add: noise of some colour, wander, hum, another rhythm, jumps and knocks.
func (d dice) spoil(e *example) {
	n, period := len(e.channels[0]), e.scale()
	for _, values := range e.channels {
		unit(values)
	}
	crest := floats.Norm(e.channels[0], math.Inf(1))
	add := func(chance, low, high float64, nuisance func() []float64) {
		if size := d.size(low, high); d.chance(chance) {
			for _, values := range e.channels {
				floats.AddScaled(values, size*d.size(0.6, 1.6), nuisance())
			}
		}
	}
	shaped := func(shape func(i float64) float64) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = shape(float64(i))
		}
		return values
	}
	tone := func(period, overtones float64) func() []float64 {
		return func() []float64 {
			offset := d.Float64()
			e.tone = period
			return shaped(func(i float64) float64 {
				angle := 2 * math.Pi * (i/period + offset)
				return math.Sin(angle) + overtones*(math.Sin(2*angle+1)/2+math.Sin(3*angle))
			})
		}
	}
	add(0.9, 0.003, 0.1, func() []float64 { return d.white(n) })
	add(0.25, 0.1, min(math.Sqrt(period)/4.5, 1.5), func() []float64 { return d.white(n) })
	add(0.3, 0.05, 0.7, func() []float64 { return d.coloured(n) })
	add(0.3, 0.1, 3, func() []float64 { return d.wander(n, period*d.size(0.7, 5)) })
	add(0.08, 0.05, 4, func() []float64 { return shaped(func(i float64) float64 { return i / period }) })
	add(0.12, 0.1, 1, func() []float64 {
		values := d.ringing(n, period*d.size(0.02, 0.1), 0.7)
		for i, level := range d.wander(n, period) {
			values[i] *= math.Exp(level - 0.7)
		}
		return values
	})
	if period > 30 && e.cyclic() {
		add(0.15, 0.2, 3, tone(d.size(2.2, max(period/14, 2.5)), max(d.between(-0.4, 0.5), 0)))
	}
	switch {
	case !e.cyclic():
	case crest > 3.5: // spikes outrank a stronger swell
		add(0.25, 0.3, 3.5, tone(period*d.between(3, 8), 0))
	default:
		multiple := math.Round(d.between(6, 16)) / 2
		add(0.3, 0.15, 0.9, tone(period*multiple*[]float64{1, d.size(0.97, 1.03)}[d.IntN(2)], 0))
	}
	add(0.06, 2, 10, func() []float64 {
		values := make([]float64, n)
		for range int(float64(n) * d.size(0.002, 0.03)) {
			values[d.IntN(n)] = d.NormFloat64() / 2
		}
		return values
	})
	at, length := d.between(0, float64(n)), float64(n)*d.between(0.03, 0.2)
	add(0.07, 2, 50, func() []float64 { return shaped(func(i float64) float64 { return math.Copysign(1, i-at) }) })
	add(0.04, 1, 30, func() []float64 { return shaped(func(i float64) float64 { return i / float64(n) }) })
	if float64(n) > 25*period {
		add(0.07, 3, 50, func() []float64 {
			values := d.wander(n, period*d.size(0.02, 0.2))
			floats.Mul(values, shaped(func(i float64) float64 { return max(math.Copysign(1, length/2-math.Abs(i-at)), 0) }))
			return values
		})
		knocks := []float64{d.Float64(), d.Float64(), d.Float64(), d.Float64()}[d.IntN(4):]
		add(0.1, 3, 50, func() []float64 {
			values := make([]float64, n)
			for _, at := range knocks {
				addBumps(values, []bump{{0, d.size(0.02, 0.4), 1}}, at*float64(n), period, d.sign())
			}
			return values
		})
	}
}

// vary returns a stretch of a recording, perhaps of one channel, at a lower rate, and spoilt.
func (d dice) vary(e example) example {
	n, period := len(e.channels[0]), e.scale()
	from, to, stride := 0, n, 1
	if e.count == 0 && float64(n) > 25*period {
		length := int(d.size(max(15*period, float64(n)/4), float64(n)))
		from = d.IntN(n - length + 1)
		to = from + length
	}
	if period > 100 && d.chance(0.5) {
		stride = 2 + d.IntN(int(period/100))
	}
	channels := e.channels
	if len(channels) > 1 && d.chance(0.4) {
		channels = channels[d.IntN(len(channels)):][:1]
	}
	e.channels, e.varied = nil, true
	for _, values := range channels {
		thinned := make([]float64, (to-from)/stride)
		for i := range thinned {
			thinned[i] = floats.Sum(values[from+i*stride:][:stride])
		}
		e.channels = append(e.channels, thinned)
	}
	e.labels = slices.Clone(e.labels)
	for k, labels := range e.labels {
		e.labels[k] = cut(labels, from, len(e.channels[0]), stride)
	}
	if e.usable() && d.chance(0.6) {
		d.spoil(&e)
	}
	return e
}

// cut returns the labels of so many samples, taken a stride apart from one on.
func cut(labels cyclescore.Labels, from, samples, stride int) cyclescore.Labels {
	if periods, ok := labels.(cyclescore.Periods); ok {
		kept := make(cyclescore.Periods, samples)
		for i := range kept {
			kept[i] = periods[from+i*stride] / float64(stride)
		}
		return kept
	}
	var kept cyclescore.Events
	for _, at := range labels.(cyclescore.Events) {
		if at = (at - float64(from)) / float64(stride); 0 <= at && at < float64(samples) {
			kept = append(kept, at)
		}
	}
	return kept
}
