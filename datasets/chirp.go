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
}

func newChirp() (model, noise) {
	n := noNoise()
	n.meanSquare = true
	return &chirp{samples: 500, duration: 2, startHz: 1, endHz: 10}, n
}

func (c *chirp) Params() param.List {
	return param.List{
		samplesParam(&c.samples),
		param.Float(&c.duration, "duration", "seconds from the first sample to the last").Between(1e-9, 1e9),
		param.Float(&c.startHz, "start_hz", "frequency at the first sample").Between(1e-9, 1e9),
		param.Float(&c.endHz, "end_hz", "frequency at the last sample").Between(1e-9, 1e9),
	}
}

func (c *chirp) simulate(*rand.Rand) (Data, error) {
	x := signal.New(c.samples, "x", "y")
	x.Rate = float64(c.samples-1) / c.duration
	phase := make([]float64, c.samples)
	for i := range phase {
		t := float64(i) / x.Rate
		phase[i] = 2 * math.Pi * t * (c.startHz + (c.endHz-c.startHz)*(t/(2*c.duration)))
		sin, cos := math.Sincos(phase[i])
		copy(x.At(i), []float64{10 * cos, 2 * sin * (1 - 0.9*math.Exp(-cos*cos/2))})
	}
	data := Data{Clean: x, Phase: phase, Units: make([]string, 2), Title: "chirp"}
	if top := max(c.startHz, c.endHz); top > x.Rate/2 {
		data.Warnings = []string{fmt.Sprintf("the chirp is aliased: it reaches %g Hz with %.4g samples a second", top, x.Rate)}
	}
	return data, nil
}
