package phase_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets"
	"flowtopo/internal/fixture"
	"flowtopo/methods/phase"
	"flowtopo/param"
	"flowtopo/signal"
)

// heart returns a simulated electrocardiogram of about 300 samples a beat, and the times of its beats. Every so many
// beats, if that is positive, one comes early and is broad.
func heart(samples, premature int) (x signal.Signal, usual, early []float64) {
	random := rand.New(rand.NewPCG(4, 4))
	for at, k := 150.0, 1; at < float64(samples); at, k = at+300+12*random.NormFloat64(), k+1 {
		if premature > 0 && k%premature == 0 {
			early = append(early, at-100)
		} else {
			usual = append(usual, at)
		}
	}
	bump := func(distance, width float64) float64 { return math.Exp(-distance * distance / (2 * width * width)) }
	x = generate(samples, 1, func(i float64, _ int) (v float64) {
		for _, at := range usual {
			v += 0.12*bump(i-at+60, 9) + bump(i-at, 4) - 0.25*bump(i-at-10, 4) + 0.25*bump(i-at-90, 18)
		}
		for _, at := range early {
			v += 0.4*bump(i-at-80, 22) - 1.1*bump(i-at, 12)
		}
		return v
	})
	x.Rate = 360
	return withNoise(x, 45).Observed, usual, early
}

// plus adds to a signal of one channel something of so many times its standard deviation.
func plus(clean signal.Signal, size float64, value func(i float64) float64) datasets.Data {
	added, noisy := generate(clean.Len(), 1, func(i float64, _ int) float64 { return value(i) }).Values, clean.Clone()
	floats.AddScaled(noisy.Values, size*stat.StdDev(clean.Values, nil)/stat.StdDev(added, nil), added)
	return datasets.Data{Clean: clean, Observed: noisy}
}

func TestHumGoesWithItsHarmonics(t *testing.T) {
	for _, c := range []struct {
		rate, hertz float64
		known       bool
		want        string
	}{
		{360, 50, true, "at 50 Hz"}, {360, 60.1, true, "at 60.1 Hz"}, {360, 49.8, false, "with a period of 7.23 samples"},
		{93, 60, true, "at 33 Hz"},
	} {
		clean, _, _ := heart(9000, 0)
		if clean.Rate = c.rate; !c.known {
			clean.Rate = 0
		}
		data := plus(clean, 1, func(i float64) float64 {
			turns := c.hertz*i/c.rate + 0.1*math.Sin(i/1500)
			return (1 + 0.2*math.Sin(i/1000)) * (wave(turns, 0) + wave(2*turns, 1)/5 + wave(3*turns, 2)/3)
		})
		summary := chosen(denoise(t, phase.New(), data.Observed).Notes, "noise in channel 0")
		if gain := gains(t, phase.New(), data)[0]; gain < 25 || !strings.Contains(summary, c.want) {
			t.Errorf("%+v: a gain of %.1f dB, and the summary %q", c, gain, summary)
		}
	}
}

func TestTonesOfTheSignalAreNoHum(t *testing.T) {
	for name, c := range map[string]struct {
		rate  float64
		value func(i float64) float64
	}{
		"the rhythm itself":   {500, func(i float64) float64 { return wave(i/10, 0) + wave(3*i/10, 0)/3 }},
		"a lone harmonic":     {0, func(i float64) float64 { return wave(i/90, 0) + wave(7*i/90, 0)/4 }},
		"a tone of 17 hertz":  {500, func(i float64) float64 { return wave(i/300, 0) + wave(17*i/500, 0)/5 }},
		"a swell, rate unset": {0, func(i float64) float64 { return wave(i/40, 0) + wave(i/250, 0)/3 }},
	} {
		x := withNoise(generate(6000, 1, func(i float64, _ int) float64 { return c.value(i) }), 40).Observed
		x.Rate = c.rate
		got := denoise(t, phase.New(), x)
		if change := floats.Distance(got.Signal.Values, x.Values, 2) / floats.Norm(x.Values, 2); change > 0.02 ||
			!strings.Contains(chosen(got.Notes, "noise in channel 0"), "no hum") {
			t.Errorf("%s changes by %.3f: %+v", name, change, got.Notes)
		}
	}
}

// Cycles of a few samples can go unfound in strong noise. Their tone must not then go as hum.
func TestAToneThatIsTooFaintForACycleIsKept(t *testing.T) {
	for _, period := range []float64{4.3, 7.3} {
		data := withNoise(generate(900, 1, func(i float64, _ int) float64 { return wave(i/period, 0) }), -3)
		if gain := gains(t, phase.New(), data)[0]; gain < 8 {
			t.Errorf("a tone with a period of %g gains %.1f dB", period, gain)
		}
	}
}

func TestColouredNoiseAndBurstsAreRemoved(t *testing.T) {
	remembering := func(memory float64) func(float64) float64 {
		random, level := rand.New(rand.NewPCG(5, 5)), 0.0
		return func(float64) float64 { level = memory*level + random.NormFloat64(); return level }
	}
	inBursts := func(noise func(float64) float64) func(float64) float64 {
		return func(i float64) float64 { return noise(i) * math.Floor(math.Mod(i/1500, 3)/2) }
	}
	for name, noise := range map[string]func(float64) float64{
		"red": remembering(0.9), "blue": remembering(-0.8), "white bursts": inBursts(remembering(0)),
		"red bursts": inBursts(remembering(0.8)),
	} {
		clean, _, _ := heart(12000, 0)
		for draw := range 4 {
			data := plus(clean, 0.5, noise)
			summary := chosen(denoise(t, phase.New(), data.Observed).Notes, "noise in channel 0")
			if gain := gains(t, phase.New(), data)[0]; gain < 6 || !strings.Contains(summary, "coloured or in bursts") {
				t.Errorf("%s, draw %d: a gain of %.1f dB, and the summary %q", name, draw, gain, summary)
			}
		}
	}
}

func TestDriftIsKeptUnlessItIsToBeRemoved(t *testing.T) {
	clean, _, _ := heart(45_000, 0) // in two parts
	drifting := plus(clean, 1, func(i float64) float64 { return wave(i/2500, 0) + i/20_000 + 40 }).Observed
	x := withNoise(drifting, 20).Observed
	misfit := func(got, want []float64) float64 {
		return stat.StdDev(floats.SubTo(make([]float64, len(got)), got, want), nil) / stat.StdDev(clean.Values, nil)
	}
	kept := denoise(t, phase.New(), x)
	e := misfit(kept.Signal.Values, drifting.Values)
	if e > 0.07 || !strings.Contains(chosen(kept.Notes, "drift"), "drift=remove") {
		t.Errorf("the drift is kept with an error of %.2f: %+v", e, kept.Notes)
	}
	removed := denoise(t, &phase.Method{Drift: phase.RemoveDrift}, x).Signal.Values
	e, shift := misfit(removed, clean.Values), stat.Mean(removed, nil)-stat.Mean(x.Values, nil)
	if e > 0.12 || math.Abs(shift) > 1e-3 {
		t.Errorf("the drift is removed with an error of %.2f, and the mean moves by %g", e, shift)
	}
	if notes := denoise(t, phase.New(), clean).Notes; chosen(notes, "drift") != "" {
		t.Errorf("the setting is named without need: %+v", notes)
	}
}

// gainWithin returns the fall in squared error, in dB, from a little before some times to well after them.
func gainWithin(t *testing.T, data datasets.Data, times []float64) float64 {
	got, before, after := denoise(t, phase.New(), data.Observed).Signal.Values, 0.0, 0.0
	for _, at := range times {
		for i := max(int(at)-36, 0); i < min(int(at)+108, len(got)); i++ {
			noise, left := data.Observed.Values[i]-data.Clean.Values[i], got[i]-data.Clean.Values[i]
			before, after = before+noise*noise, after+left*left
		}
	}
	return 10 * math.Log10(before/after)
}

func TestPrematureBeatsKeepTheirShape(t *testing.T) {
	for _, every := range []int{3, 13} {
		random, level := rand.New(rand.NewPCG(6, 6)), 0.0
		clean, _, early := heart(12000, every)
		data := plus(clean, 0.25, func(float64) float64 { level = 0.8*level + random.NormFloat64(); return level })
		if gain := gainWithin(t, data, early); gain < 1 {
			t.Errorf("with one beat in %d premature, they gain %.1f dB", every, gain)
		}
	}
}

func TestRealPrematureBeatsAreNoWorseUnderMuscleNoise(t *testing.T) {
	for _, record := range []int{105, 119, 201, 210, 233} {
		path := func(name string) string { return fixture.DataPath(t, "signals/"+name) }
		data := load(t, "file snr_db=12 columns=[\"1\"] rows=0:10800", 0,
			param.Setting{Name: "path", Value: path(fmt.Sprintf("ecgarr_%d.csv", record))},
			param.Setting{Name: "labels", Value: path(fmt.Sprintf("ecgarr_%d.events.csv", record))},
			param.Setting{Name: "noise_from", Value: path("noise_ma.csv")})
		var early []float64
		mean := (slices.Max(data.Events) - data.Events[0]) / float64(len(data.Events)-1)
		for k, at := range data.Events[1:] {
			if at-data.Events[k] < 0.8*mean {
				early = append(early, at)
			}
		}
		gain := gainWithin(t, data, early)
		if t.Logf("record %d: %d premature beats gain %.1f dB", record, len(early), gain); !(gain > -0.05) {
			t.Fail()
		}
	}
}
