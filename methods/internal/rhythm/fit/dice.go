package main

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/internal/dsp"
)

// dice draws what the simulations leave to chance.
type dice struct{ *rand.Rand }

func (d dice) chance(p float64) bool             { return d.Float64() < p }
func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }
func (d dice) sign() float64                     { return float64(2*d.IntN(2) - 1) }

// size draws a positive number whose logarithm is uniform.
func (d dice) size(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func (d dice) white(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = d.NormFloat64()
	}
	return values
}

// wander returns noise of unit variance that is smooth over so many samples.
func (d dice) wander(n int, width float64) []float64 {
	margin := int(min(3*width, 1e5))
	values := dsp.Smooth(d.white(n+2*margin), width)
	floats.Scale(1/stat.StdDev(values, nil), values)
	return values[margin : margin+n]
}

// ringing returns noise of unit variance through a resonance of some period and quality.
func (d dice) ringing(n int, period, quality float64) []float64 {
	values, r := d.white(n), resonator{}
	for i, v := range values {
		values[i] = r.step(v, period, quality)
	}
	return unit(values)
}

// coloured returns noise of unit variance whose power falls with the frequency at a random slope.
func (d dice) coloured(n int) []float64 {
	values, slope := make([]float64, n), d.between(-0.2, 0.6)
	for width := d.size(0.3, 6); width < float64(n)/8; width *= 3 {
		floats.AddScaled(values, math.Pow(width, slope)*d.size(0.5, 2), d.wander(n, width))
	}
	return unit(values)
}

// resonator is a filter with two poles.
type resonator struct{ last, before float64 }

func (r *resonator) step(input, period, quality float64) float64 {
	angle := 2 * math.Pi / max(period, 2.2)
	radius := math.Exp(-angle / (2 * quality))
	a, b := 2*radius*math.Cos(angle), -radius*radius
	r.last, r.before = (1-a-b)*input+a*r.last+b*r.before, r.last
	return r.last
}

// unit shifts and scales values to mean 0 and variance 1.
func unit(values []float64) []float64 {
	mean, deviation := stat.PopMeanStdDev(values, nil)
	floats.AddConst(-mean, values)
	floats.Scale(1/(deviation+1e-300), values)
	return values
}
