package datasets

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"flowtopo/param"
	"flowtopo/signal"
)

// pedalling is an accelerometer strapped above the ankle of a seated cyclist. Its x axis points forward from
// the shin, y up the shank and z sideways.
type pedalling struct {
	samples                 int
	rate, cadence           float64
	cadenceDrift, variation float64
	bottleneck              float64
}

func newPedalling() (model, noise) {
	n := noNoise()
	n.deviation = 0.2 // 0.02 g
	return &pedalling{samples: 3500, rate: 500, cadence: 85.7, cadenceDrift: 0.03, variation: 0.1}, n
}

func (p *pedalling) Params() param.List {
	return param.List{
		samplesParam(&p.samples),
		param.Float(&p.rate, "rate", "samples per second").Between(10, 1e5),
		param.Float(&p.cadence, "cadence", "mean revolutions per minute").Between(20, 200),
		param.Float(&p.cadenceDrift, "drift", "standard deviation of the cadence, as a share of its mean").Between(0, 0.2),
		param.Float(&p.variation, "variation", "share by which ankle, hip and knee movements differ between cycles").
			Between(0, 0.25),
		param.Float(&p.bottleneck, "bottleneck", "share by which the loop is pinched across its middle").Between(0, 1),
	}
}

// The rider, in metres from the bottom bracket: x forward, y up, z to the side.
const (
	crankLength  = 0.17
	footLength   = 0.15 // from the pedal's axle to the ankle
	shankLength  = 0.44
	thighLength  = 0.44
	sensorHeight = 0.05 // above the ankle
	hipBack      = 0.21
	hipHeight    = 0.73
	gravity      = 9.80665
)

// How far the rider departs from rigid, even circling.
const (
	footSlope   = 45 * math.Pi / 180 // mean slope of the line from the pedal up to the ankle
	ankling     = 18 * math.Pi / 180 // the heel drops on the downstroke and lifts on the upstroke
	hipRock     = 0.008              // metres up and down
	kneeSway    = 3 * math.Pi / 180  // the leg's plane tilts about the line from hip to ankle
	crankRipple = 0.03               // the crank slows by this share at both dead centres
)

// ride is one draw of the motion. Its time is counted in mean cycles.
type ride struct {
	*pedalling
	speed, ankle, hip, knee *wander
}

func (p *pedalling) simulate(random *rand.Rand) (Data, error) {
	r := ride{p, newWander(5, 60, random), newWander(2, 8, random), newWander(2, 8, random), newWander(2, 8, random)}
	x := signal.New(p.samples, "acc_x", "acc_y", "acc_z")
	x.Rate = p.rate
	phase := make([]float64, p.samples)
	for i := range phase {
		t := float64(i) / p.rate * p.cadence / 60
		phase[i] = r.phase(t)
		copy(x.At(i), r.reading(t))
	}
	if p.bottleneck > 0 {
		p.pinch(x)
	}
	return Data{Clean: x, Phase: phase, Units: []string{"m/s²", "m/s²", "m/s²"}, Title: "pedalling"}, nil
}

// pinch draws the two long sides of the loop together, as in the paper's recording. It is geometry, not mechanics:
// offsets from the long axis of a steady cycle shrink, most at that axis's middle.
func (p *pedalling) pinch(x signal.Signal) {
	const samples, width = 64, 0.7                        // the pinch's width is in standard deviations along the axis
	still := newWander(1, 2, rand.New(rand.NewPCG(0, 0))) // which a steady ride ignores
	steady, cycle := ride{&pedalling{cadence: p.cadence}, still, still, still, still}, mat.NewDense(samples, 3, nil)
	vector := func(v []float64) r3.Vec { return r3.Vec{X: v[0], Y: v[1], Z: v[2]} }
	var centre r3.Vec
	for i := range samples {
		cycle.SetRow(i, steady.reading(float64(i)/samples))
		centre = r3.Add(centre, r3.Scale(1.0/samples, vector(cycle.RawRowView(i))))
	}
	var components stat.PC
	var axes mat.Dense
	components.PrincipalComponents(cycle, nil) // always converges on finite values
	components.VectorsTo(&axes)
	axis, variance := vector(mat.Col(nil, 0, &axes)), components.VarsTo(nil)[0]
	for i := range x.Len() {
		offset := r3.Sub(vector(x.At(i)), centre)
		along := r3.Dot(offset, axis)
		share := p.bottleneck * math.Exp(-along*along/(2*width*width*variance))
		shift := r3.Scale(-share, r3.Sub(offset, r3.Scale(along, axis)))
		floats.Add(x.At(i), []float64{shift.X, shift.Y, shift.Z})
	}
}

// phase is 0 with the pedal at the top.
func (r ride) phase(t float64) float64 { return 2 * math.Pi * (t + r.cadenceDrift*r.speed.integral(t)) }

// reading returns acceleration less gravity along the sensor's axes.
func (r ride) reading(t float64) []float64 {
	const dt = 1e-3
	before, _ := r.sensor(t - dt)
	now, axes := r.sensor(t)
	after, _ := r.sensor(t + dt)
	seconds := dt * 60 / r.cadence
	force := r3.Scale(1/(seconds*seconds), r3.Add(r3.Sub(after, now), r3.Sub(before, now)))
	force.Y += gravity
	return []float64{r3.Dot(force, axes[0]), r3.Dot(force, axes[1]), r3.Dot(force, axes[2])}
}

// sensor places the crank and the foot, and finds the knee where thigh and shank meet.
func (r ride) sensor(t float64) (position r3.Vec, axes [3]r3.Vec) {
	phase := r.phase(t)
	crank := phase - crankRipple/2*math.Sin(2*phase)
	varied := func(w *wander) float64 { return 1 + r.variation*w.at(t) }

	slope := footSlope - ankling*varied(r.ankle)*math.Sin(crank)
	ankle := r3.Vec{
		X: crankLength*math.Sin(crank) - footLength*math.Cos(slope),
		Y: crankLength*math.Cos(crank) + footLength*math.Sin(slope),
	}
	hip := r3.Vec{X: -hipBack, Y: hipHeight + hipRock*varied(r.hip)*math.Cos(crank)}

	reach := r3.Norm(r3.Sub(hip, ankle))
	up := r3.Unit(r3.Sub(hip, ankle))
	forward := r3.Rotate(r3.Vec{X: up.Y, Y: -up.X}, kneeSway*varied(r.knee)*math.Sin(crank), up)
	cos := (shankLength*shankLength + reach*reach - thighLength*thighLength) / (2 * shankLength * reach)
	shank := r3.Add(r3.Scale(cos, up), r3.Scale(math.Sqrt(1-cos*cos), forward))
	side := r3.Cross(forward, up)
	return r3.Add(ankle, r3.Scale(sensorHeight, shank)), [3]r3.Vec{r3.Cross(shank, side), shank, side}
}
