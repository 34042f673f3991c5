package main

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// noise has no cycle, though it may ring a little, come in bursts, or hold a step or an event.
func noise(d dice) (e example) {
	n, style := int(d.size(30, 20000)), d.IntN(7)
	period, quality, loudness := d.size(4, float64(n)/8), d.size(0.5, 2.5), d.wander(n, float64(n)*d.size(0.01, 0.1))
	for range []int{1, 1, 1, 2, 3}[d.IntN(5)] {
		values := d.coloured(n)
		switch style {
		case 0:
			values = d.white(n)
		case 1:
			floats.AddScaled(values, d.size(0.5, 5), d.ringing(n, period, quality))
		case 2:
			for i, v := range d.ringing(n, d.size(2.5, 12), 1) {
				values[i] += v * math.Exp(loudness[i]-1)
			}
		case 3:
			floats.CumSum(values, d.white(n))
		case 4:
			floats.Scale(d.size(0.003, 0.2), values)
			for i, level := range loudness {
				values[i] += math.Round(level)
			}
			addBumps(values, []bump{{0, d.size(0.005, 0.1), d.between(0, 4)}}, float64(d.IntN(n)), float64(n), 1)
		case 5: // of the first order, from blue to red
			values = d.white(n)
			for i, memory := 1, math.Tanh(d.between(-2, 2.5)); i < n; i++ {
				values[i] += memory * values[i-1]
			}
		}
		e.channels = append(e.channels, values)
	}
	return e
}

// event happens once, under noise of any strength or next to none: a bump, a rise, a decay, or part of a cycle.
func event(d dice) (e example) {
	n := int(d.size(100, 3000))
	at, width, style := d.between(0.2, 0.8)*float64(n), d.size(0.005, 0.2)*float64(n), d.IntN(5)
	level := []float64{d.size(0.03, 1), d.size(0.03, 1), d.size(1e-9, 0.03)}[d.IntN(3)]
	for range 1 + d.IntN(2) {
		values, memory := make([]float64, n), 1-d.size(0.02, 0.5)
		for i := range values {
			switch z := (float64(i) - at) / width; style {
			case 0, 1:
				values[i] = math.Exp(-z * z)
			case 2:
				values[i] = math.Tanh(z)
			case 3:
				values[i] = math.Sin((float64(i) - at) / float64(n) * 5)
			default:
				values[i] = memory*values[max(i-1, 0)] + d.NormFloat64()
			}
		}
		floats.AddScaled(unit(values), level, d.white(n))
		e.channels = append(e.channels, values)
	}
	return e
}
