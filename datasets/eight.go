package datasets

import (
	"math"
	"math/rand/v2"

	"flowtopo/param"
	"flowtopo/signal"
)

// figureEight is the lemniscate of Gerono, x = cos φ, y = sin φ cos φ. It crosses itself at a right angle, so that no
// neighbourhood of a position tells the two passes apart.
type figureEight struct {
	samples int
	period  float64
}

func newFigureEight() (model, noise) { return &figureEight{samples: 500, period: 47.3}, noNoise() }

func (e *figureEight) Params() param.List {
	return param.List{samplesParam(&e.samples), periodParam(&e.period)}
}

func (e *figureEight) simulate(*rand.Rand) (Data, error) {
	x, phase := signal.New(e.samples, "x", "y"), steadyPhase(e.samples, e.period)
	for i, angle := range phase {
		sin, cos := math.Sincos(angle)
		copy(x.At(i), []float64{cos, sin * cos})
	}
	return Data{Clean: x, Phase: phase, Units: make([]string, 2), Title: "figure of eight"}, nil
}
