package datasets

import (
	"math"
	"math/rand/v2"

	"flowtopo/param"
	"flowtopo/signal"
)

// wanderingLoop is a fixed closed curve of three harmonics, travelled at a speed that varies over 4 to 30 cycles.
type wanderingLoop struct {
	samples        int
	period, wander float64
}

func newWanderingLoop() (model, noise) {
	return &wanderingLoop{samples: 2400, period: 80, wander: 0.15}, noNoise()
}

func (l *wanderingLoop) Params() param.List {
	return param.List{
		samplesParam(&l.samples),
		periodParam(&l.period),
		// A wander stays within ±4, so up to 0.25 the motion never runs backwards.
		param.Float(&l.wander, "wander", "standard deviation of the speed, as a share of its mean").Between(0, 0.25),
	}
}

func (l *wanderingLoop) simulate(random *rand.Rand) (Data, error) {
	speed := newWander(4, 30, random)
	x := signal.New(l.samples, "x", "y", "z")
	phase := make([]float64, l.samples)
	for i := range phase {
		cycles := float64(i) / l.period
		a := 2 * math.Pi * (cycles + l.wander*speed.integral(cycles))
		phase[i] = a
		copy(x.At(i), []float64{
			math.Cos(a) + 0.25*math.Cos(2*a+0.6),
			0.7*math.Sin(a) + 0.15*math.Sin(3*a),
			0.4*math.Sin(2*a) + 0.2*math.Cos(a+1),
		})
	}
	return Data{Clean: x, Phase: phase, Units: make([]string, 3), Title: "wandering loop"}, nil
}
