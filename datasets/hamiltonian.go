package datasets

import (
	"math"
	"math/rand/v2"

	"flowtopo/param"
	"flowtopo/signal"
)

// hamiltonian is the paper's q' = p, p' = -(q⁵ - q - εω sin ωq) from (q, p) = (0.5, 1), by Störmer-Verlet.
type hamiltonian struct{ samples int }

const hamiltonianStep = 0.08

func newHamiltonian() (model, noise) { return &hamiltonian{samples: 466}, noNoise() }

func (h *hamiltonian) Params() param.List { return param.List{samplesParam(&h.samples)} }

func (h *hamiltonian) simulate(*rand.Rand) (Data, error) {
	const stepsForPeriod = 5000 // some fifty orbits
	period := meanPeriod(hamiltonianOrbit(stepsForPeriod).Channel(1))
	return Data{
		Clean: hamiltonianOrbit(h.samples), Phase: steadyPhase(h.samples, period),
		Units: make([]string, 2), Title: "Hamiltonian",
	}, nil
}

func hamiltonianOrbit(samples int) signal.Signal {
	const epsilon, omega = 0.39, 3
	force := func(q float64) float64 { return -(q*q*q*q*q - q - epsilon*omega*math.Sin(omega*q)) }
	x := signal.New(samples, "p", "q")
	x.Rate = 1 / hamiltonianStep
	p, q := 1.0, 0.5
	for i := range samples {
		copy(x.At(i), []float64{p, q})
		p += hamiltonianStep / 2 * force(q)
		q += hamiltonianStep * p
		p += hamiltonianStep / 2 * force(q)
	}
	return x
}
