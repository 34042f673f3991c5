package hum

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

const samples = 8192

// line returns a tone of some size, and of a frequency in cycles per sample.
func line(size, frequency float64) []float64 {
	x := make([]float64, samples)
	for i := range x {
		x[i] = size * math.Cos(2*math.Pi*frequency*float64(i)+1)
	}
	return x
}

// inNoise adds up some parts and white noise with a standard deviation of 0.01.
func inNoise(parts ...[]float64) []float64 {
	random, x := rand.New(rand.NewPCG(1, 1)), make([]float64, samples)
	for i := range x {
		x[i] = 0.01 * random.NormFloat64()
	}
	for _, part := range parts {
		floats.Add(x, part)
	}
	return x
}

// paced returns a channel whose cycle has a mean period, and runs ahead of that and behind by so many turns.
func paced(rate, period, wander float64) Channel {
	c := Channel{Rate: rate}
	for i := 0.0; i < samples && period > 0; i++ {
		c.Phase = append(c.Phase, i/period+wander*math.Sin(2*math.Pi*i/samples*4))
	}
	return c
}

func TestWhichLinesAreHum(t *testing.T) {
	for _, c := range []struct {
		name            string
		channel         Channel
		size, frequency float64
		hum             bool
	}{
		{"the mains", paced(500, 400, 0), 0.1, 50.0 / 500, true},
		{"faint mains", paced(500, 400, 0), 0.002, 50.0 / 500, true},
		{"the mains without a cycle", paced(500, 0, 0), 0.1, 60.0 / 500, true},
		{"a harmonic of the mains without a cycle", paced(1000, 0, 0), 0.1, 150.0 / 1000, true},
		{"a grid that runs fast", paced(500, 400, 0), 0.1, 60.24 / 500, true},
		{"a tone near the mains", paced(500, 400, 0), 0.1, 60.8 / 500, false},
		{"a rectifier's harmonic alone", paced(1000, 400, 0.2), 0.1, 150.0 / 1000, true},
		{"too high a harmonic to tell", paced(1000, 400, 0.2), 0.1, 350.0 / 1000, false},
		{"aliased mains", paced(93, 100, 0.2), 0.1, 33.0 / 93, true},
		{"mains aliased on to the cycle's first harmonics", paced(66, 20, 0.2), 0.1, 6.0 / 66, false},
		{"mains at the fourth harmonic of a steady cycle", paced(500, 40, 0), 0.1, 50.0 / 500, true},
		{"the second harmonic of a steady cycle", paced(500, 20, 0), 0.1, 50.0 / 500, false},
		{"a harmonic of a rhythm at the mains", paced(1000, 20, 0.2), 0.1, 150.0 / 1000, false},
		{"no rate, far above the cycle", paced(0, 200, 0.2), 0.1, 14.0 / 200, true},
		{"no rate, perhaps a second rhythm", paced(0, 200, 0.2), 0.1, 6.5 / 200, false},
		{"no rate and no cycle", paced(0, 0, 0), 0.1, 14.0 / 200, false},
		{"no rate, in step with the cycle", paced(0, 200, 0), 0.1, 14.0 / 200, false},
		{"no rate, nearly in step", paced(0, 200, 0.017), 0.1, 14.0 / 200, true},
	} {
		h := c.channel.Find(inNoise(line(c.size, c.frequency)))
		if found := h.Values != nil; found != c.hum || found && math.Abs(h.Frequency-c.frequency) > 1e-4 {
			t.Errorf("%s: found is %t, at %g", c.name, found, h.Frequency)
		}
	}
}

func TestALineMustStandAboveTheHarmonicsBesideIt(t *testing.T) {
	const mains, cycle = 0.1, 0.005
	for _, c := range []struct {
		size, harmonicsAway float64
		hum                 bool
	}{{0.06, 2, false}, {0.033, 2, true}, {0.06, 5, true}} {
		x := inNoise(line(0.1, mains), line(c.size, mains+c.harmonicsAway*cycle))
		if found := paced(500, 1/cycle, 0).Find(x).Values != nil; found != c.hum {
			t.Errorf("%+v: found is %t", c, found)
		}
	}
}

// share returns how much of a part is in the hum.
func share(h Hum, part []float64) float64 { return floats.Dot(h.Values, part) / floats.Dot(part, part) }

func TestHumTakesItsHarmonicsAndNoMore(t *testing.T) {
	const mains = 50.0 / 1024
	faint, second := line(0.002, 9*mains), line(0.05, 60.0/1024)
	h := paced(1024, 800, 0).Find(inNoise(line(0.1, mains), faint, second))
	if share(h, faint) < 0.7 || share(h, second) < 0.9 {
		t.Errorf("it has %.2f of a high harmonic and %.2f of a second line", share(h, faint), share(h, second))
	}
	lone := line(0.1, mains)
	if miss := floats.Distance(paced(1024, 800, 0).Find(inNoise(lone)).Values, lone, 2); miss > 0.04 {
		t.Errorf("it takes %.0f samples' worth of noise", miss*miss/1e-4)
	}
	aliased := line(0.1, 2*50.0/105) // where the cycle has its own wave
	if h := paced(105, 21, 0.2).Find(inNoise(line(0.1, 50.0/105), aliased)); h.Values == nil || share(h, aliased) > 0.1 {
		t.Error("it misses the mains, or takes the cycle for their aliased harmonic")
	}
}

func TestAClearLineIsFollowedThroughQuickChangesOfSize(t *testing.T) {
	pulsing := line(0.1, 0.1)
	for i := range pulsing {
		pulsing[i] *= 1 + 0.2*math.Sin(2*math.Pi*float64(i)/700)
	}
	h := paced(500, 0, 0).Find(inNoise(pulsing))
	if miss := floats.Distance(h.Values, pulsing, 2); miss > 0.04*floats.Norm(pulsing, 2) {
		t.Errorf("%.0f%% is missed", 100*miss/floats.Norm(pulsing, 2))
	}
}

func TestUpToThreeUnrelatedLinesAreFound(t *testing.T) {
	lines := [][]float64{line(0.4, 0.101), line(0.3, 0.163), line(0.2, 0.239), line(0.1, 0.26)}
	left := floats.SubTo(make([]float64, samples), inNoise(lines...), paced(0, 130, 0.2).Find(inNoise(lines...)).Values)
	if floats.Sub(left, inNoise(lines[3])); floats.Norm(left, 2) > 0.01*math.Sqrt(samples) {
		t.Errorf("beside the weakest line and the noise, %.3f is left", floats.Norm(left, 2)/math.Sqrt(samples))
	}
}
