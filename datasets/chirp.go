package datasets

import (
	"fmt"
	"math"
	"math/rand/v2"

	"flowtopo/param"
	"flowtopo/signal"
)

// chirp is the paper's x = 10 cos φ, y = 2 sin φ · (1 - 0.9 exp(-cos²φ / 2)), whose frequency changes linearly.
type chirp struct {
	samples                  int
	duration, startHz, endHz float64
	law                      phaseLaw
	bend, rotation           float64
}

// phaseLaw says how a chirp's phase follows from its f(t).
type phaseLaw string

const (
	integral phaseLaw = "integral" // φ = 2π∫f, the paper's equation 18
	product  phaseLaw = "product"  // φ = 2πf(t)t, whose frequency changes twice as fast as f
)

const chirpAmplitude = 10 // of x

func newChirp() (model, noise) {
	n := noNoise()
	n.meanSquare = true
	return &chirp{samples: 500, duration: 2, startHz: 1, endHz: 10, law: integral}, n
}

func (c *chirp) Params() param.List {
	return param.List{
		samplesParam(&c.samples),
		param.Float(&c.duration, "duration", "seconds from the first sample to the last").Between(1e-9, 1e9),
		param.Float(&c.startHz, "start_hz", "frequency at the first sample").Between(1e-9, 1e9),
		param.Float(&c.endHz, "end_hz", "frequency at the last sample").Between(1e-9, 1e9),
		param.Choice(&c.law, "phase", "the integral of f, as the paper states, or the product f(t)·t", integral, product),
	}
}

func (c *chirp) distortionParams() param.List {
	return param.List{
		param.Float(&c.bend, "bend", "after adding noise, raise y by this times (x/10)²").Between(-1e3, 1e3),
		param.Float(&c.rotation, "rotation", "then turn the plane by this many degrees").Between(-360, 360),
	}
}

func (c *chirp) distort(x signal.Signal) {
	if c.bend == 0 && c.rotation == 0 {
		return
	}
	sin, cos := math.Sincos(c.rotation * math.Pi / 180)
	for i := range x.Len() {
		at := x.At(i)
		y := at[1] + c.bend*at[0]*at[0]/(chirpAmplitude*chirpAmplitude)
		at[0], at[1] = cos*at[0]-sin*y, sin*at[0]+cos*y
	}
}

func (c *chirp) simulate(*rand.Rand) (Data, error) {
	x := signal.New(c.samples, "x", "y")
	x.Rate = float64(c.samples-1) / c.duration
	phase := make([]float64, c.samples)
	endHz := c.endHz
	if c.law == product {
		endHz += c.endHz - c.startHz
	}
	if endHz <= 0 {
		return Data{}, fmt.Errorf("with phase: product the frequency would fall to %g Hz: raise end_hz", endHz)
	}
	for i := range phase {
		t := float64(i) / x.Rate
		phase[i] = 2 * math.Pi * t * (c.startHz + (endHz-c.startHz)*(t/(2*c.duration)))
		sin, cos := math.Sincos(phase[i])
		copy(x.At(i), []float64{chirpAmplitude * cos, 2 * sin * (1 - 0.9*math.Exp(-cos*cos/2))})
	}
	data := Data{Clean: x, Phase: phase, Units: make([]string, 2), Title: "chirp"}
	if top := max(c.startHz, endHz); top > x.Rate/2 {
		data.Warnings = []string{fmt.Sprintf("the chirp is aliased: it reaches %g Hz with %.4g samples a second", top, x.Rate)}
	}
	return data, nil
}
