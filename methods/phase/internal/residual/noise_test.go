package residual

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const samples, period = 1 << 14, 256

// scene is a sine of variance 1, and what it leaves: white noise and something else.
type scene struct {
	Cycle
	white float64
	other []float64
}

// bandOf returns noise of some standard deviation in the octave round a harmonic of the cycle.
func bandOf(harmonic, size float64) []float64 {
	random, x := rand.New(rand.NewPCG(2, uint64(8*harmonic))), make([]float64, samples)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	s := transform(x, 0)
	some := s.empty()
	some.add(s.band(harmonic / period))
	x = some.sequence()
	floats.Scale(size/stat.StdDev(x, nil), x)
	return x
}

func newScene(white float64, others ...[]float64) scene {
	s := scene{white: white, other: make([]float64, samples), Cycle: Cycle{
		Waves: [][]float64{make([]float64, samples)}, Phase: make([]float64, samples), Period: period,
		Usual: slices.Repeat([]float64{1}, samples), Followed: slices.Repeat([]bool{true}, samples),
	}}
	for i := range s.Phase {
		s.Phase[i] = float64(i) / period
		s.Waves[0][i] = math.Sqrt2 * math.Sin(2*math.Pi*s.Phase[i])
	}
	for _, other := range others {
		floats.Add(s.other, other)
	}
	return s
}

// removed returns the share of a part's amplitude that is taken for noise above the floor.
func (s scene) removed(part []float64) float64 {
	random, rest := rand.New(rand.NewPCG(3, 3)), slices.Clone(s.other)
	for i := range rest {
		rest[i] += s.white * random.NormFloat64()
	}
	kept := slices.Clone(rest)
	measure(rest, s.Waves[0], s.Cycle).remove(kept)
	return math.Abs(floats.Dot(floats.SubTo(kept, rest, kept), part)) / floats.Dot(part, part)
}

func shaped(x []float64, size func(i int) float64) []float64 {
	x = slices.Clone(x)
	for i := range x {
		x[i] *= size(i)
	}
	return x
}

func within(from, to int) func(int) float64 {
	return func(i int) float64 {
		if from <= i && i < to {
			return 1
		}
		return 0
	}
}

type verdict struct {
	name        string
	got         float64
	least, most float64
}

func check(t *testing.T, verdicts ...verdict) {
	t.Helper()
	for _, v := range verdicts {
		if v.got < v.least || !(v.got <= v.most) {
			t.Errorf("%s: %.2f is removed, want %g to %g", v.name, v.got, v.least, v.most)
		}
	}
}

func alone(white float64, other []float64) float64 { return newScene(white, other).removed(other) }

func TestAnExcessIsNoiseOnlyIfItIsLargeBesideTheWaveAndTheFloor(t *testing.T) {
	check(t,
		verdict{"strong noise", alone(0.01, bandOf(4, 0.3)), 0.85, 1},
		verdict{"2% of the wave's variance", alone(0.01, bandOf(4, 0.16)), 0.6, 1},
		verdict{"as little as real cycles differ", alone(0.01, bandOf(4, 0.075)), 0, 0.15},
		verdict{"as little, in the fine detail", alone(0.001, bandOf(32, 0.02)), 0.85, 1},
		verdict{"nearly as strong as the floor", alone(0.5, bandOf(8, 0.45)), 0.6, 1},
		verdict{"hidden by the floor", alone(0.7, bandOf(8, 0.3)), 0, 0.15},
	)
}

func TestWhatKeepsTimeIsNoNoise(t *testing.T) {
	ringing := shaped(bandOf(16, 0.4), func(i int) float64 { return 1 + 0.6*math.Cos(2*math.Pi*float64(i)/period) })
	tone := make([]float64, samples)
	for i := range tone {
		tone[i] = 0.5 * math.Sin(2*math.Pi*9.3*float64(i)/period)
	}
	sharp := newScene(0.001, bandOf(32, 0.02))
	floats.AddScaled(sharp.Waves[0], 18, sharp.other)
	check(t,
		verdict{"power that goes with the phase", alone(0.01, ringing), 0, 0.15},
		verdict{"another rhythm", alone(0.01, tone), 0, 0.15},
		verdict{"a slight change of the wave's own detail", sharp.removed(sharp.other), 0, 0.15},
	)
}

func TestSlowBandsAreNoiseOnlyUnderASpectrumThatLeadsDownToThem(t *testing.T) {
	slow, drift := bandOf(1, 0.3), bandOf(0.25, 0.3)
	pink := newScene(0.01, drift, bandOf(0.5, 0.3), slow, bandOf(2, 0.3), bandOf(4, 0.3), bandOf(8, 0.3))
	check(t,
		verdict{"slow changes alone", alone(0.01, slow), 0, 0.1},
		verdict{"slow changes beside quick noise", newScene(0.01, slow, bandOf(16, 0.3)).removed(slow), 0, 0.1},
		verdict{"slow changes in pink noise", pink.removed(slow), 0.8, 1.2},
		verdict{"drift in pink noise", pink.removed(drift), 0.6, 1.2},
	)
}

func TestPausesAndOddCyclesKeepWhatIsTheirOwn(t *testing.T) {
	const from, to = 6000, 9000
	noise := bandOf(8, 0.3)
	paused := func(s scene) scene {
		clear(s.Followed[from:to])
		return s
	}
	moving := shaped(noise, func(i int) float64 { return 1 - within(from-period, to+period)(i) })
	hiss := shaped(bandOf(32, 0.3), within(from, to))
	odd, broad := newScene(0.01, noise), newScene(0.01, noise, bandOf(16, 0.3), bandOf(32, 0.3))
	clear(odd.Usual[from:to])
	check(t,
		verdict{"what stops in a pause", paused(newScene(0.01, moving)).removed(moving), 0, 0.1},
		verdict{"what goes on in a pause", paused(broad).removed(noise), 0.85, 1},
		verdict{"a hiss in a pause", paused(newScene(0.01, hiss)).removed(hiss), 0, 0.1},
		verdict{"a hiss over some cycles", alone(0.01, hiss), 0.85, 1},
		verdict{"the shape of odd cycles", odd.removed(shaped(noise, within(from, to))), 0, 0.1},
	)
}

func TestAnEventThatStandsOutOfTheNoiseKeepsItsSize(t *testing.T) {
	event := make([]float64, samples)
	for i := range event {
		distance := float64(i-8000) / 40
		event[i] = 6 * math.Exp(-distance*distance/2) * math.Sin(2*math.Pi*8*float64(i)/period)
	}
	check(t, verdict{"the event", newScene(0.01, event, bandOf(8, 0.3)).removed(event), 0, 0.15})
}
