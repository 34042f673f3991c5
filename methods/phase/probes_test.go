package phase_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"flowtopo/datasets"
	"flowtopo/internal/fixture"
	"flowtopo/methods/phase"
	"flowtopo/signal"
)

var update = flag.Bool("update", false, "record the outcomes of the probes, after a change that is meant to move them")

// outcome is what the method makes of a probe.
type outcome struct {
	Gains   []float64 // in dB
	Cycles  int
	Start   float64 // of the first, in samples
	Choices []string
}

// probes are simulated signals that between them meet most of the method's rules.
func probes(t *testing.T) map[string]datasets.Data {
	random, level := rand.New(rand.NewPCG(8, 8)), 0.0
	red := func(memory float64) func(float64) float64 {
		return func(float64) float64 { level = memory*level + random.NormFloat64(); return level }
	}
	bursts := func(i float64) float64 { return red(0.3)(i) * math.Floor(math.Mod(i/700, 3)/2) }
	hum := func(period float64) func(float64) float64 {
		return func(i float64) float64 {
			turns := i/period + 0.1*math.Sin(i/900)
			return (1+0.2*math.Sin(i/700))*(wave(turns, 0)+wave(2*turns, 1)/5+wave(3*turns, 2)/3+wave(13*turns, 0)/9) +
				0.1*random.NormFloat64()
		}
	}
	beats, _, _ := heart(4200, 0)
	uneven, _, _ := heart(4200, 5)
	unrated, paused := beats.Clone(), beats.Clone()
	unrated.Rate = 0
	clear(paused.Values[1500:2700])
	still := generate(5000, 1, func(i float64, _ int) float64 { return math.Exp(-i/900) + math.Tanh((i-3000)/40) })
	wander := generate(5000, 1, func(i float64, _ int) float64 { return red(0.9)(i) })
	wander.Rate = 1000
	tones := func(samples, channels int, period float64) signal.Signal {
		return generate(samples, channels, func(i float64, c int) float64 {
			return (1+0.2*math.Sin(i/period/3))*wave(i/period, c) + wave(2*i/period, 2*c)/2 + i/period/20
		})
	}
	all := map[string]datasets.Data{
		"beats in white noise":    withNoise(uneven, 25),
		"beats in red noise":      plus(uneven, 0.5, red(0.9)),
		"beats in faint noise":    plus(beats, 0.1, red(0.6)),
		"beats in slow noise":     plus(beats, 1, red(0.995)),
		"beats in bursts":         plus(beats, 0.5, bursts),
		"beats with a pause":      plus(paused, 0.4, red(0.8)),
		"beats in hum":            plus(beats, 1, hum(360/50.1)),
		"beats in hum, no rate":   plus(unrated, 1, hum(6.3)),
		"no cycle, in hum":        plus(wander, 0.3, hum(1000.0/60)),
		"no cycle":                withNoise(still, 20),
		"short cycles, red noise": plus(tones(900, 1, 7.3), 0.2, red(0.5)),
		"short cycles, bursts":    plus(tones(2100, 1, 5.7), 0.05, bursts),
		"three cycles":            withNoise(tones(200, 1, 64.5), 20),
		"nine channels":           withNoise(tones(500, 9, 31.7), 10),
		"a hundred samples":       withNoise(tones(100, 2, 12), 20),
	}
	for _, spec := range []string{
		"chirp snr_db=0", "chirp snr_db=30", "hamiltonian snr_db=20", "pedalling samples=1400",
		"rossler snr_db=20 samples=900", "van-der-pol snr_db=10 noise_colour=pink",
		"wandering-loop snr_db=20 samples=1000 outliers=0.02",
	} {
		all[spec] = load(t, spec, 0)
	}
	return all
}

// The other tests hold the method to targets, which leave room for a constant to change by mistake. This one shows what
// any change gains and loses. It does not say that the recorded outcomes are the best.
func TestProbesKeepTheirOutcomes(t *testing.T) {
	got := map[string]outcome{}
	round := func(v float64) float64 { return math.Round(1e4*v) / 1e4 }
	for name, data := range probes(t) {
		cycles := cut(t, data.Observed)
		o := outcome{Cycles: len(cycles.Spans)}
		if o.Cycles > 0 {
			o.Start = round(cycles.Spans[0].Start)
		}
		for _, gain := range gains(t, phase.New(), data) {
			o.Gains = append(o.Gains, round(gain))
		}
		for _, choice := range cycles.Notes.Choices {
			o.Choices = append(o.Choices, choice.Name+": "+choice.Value)
		}
		got[name] = o
	}
	want := fixture.Recorded(t, "testdata/probes.json", got, *update)
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-3)); diff != "" {
		t.Errorf("if these changes are meant, record them with -update:\n%s", diff)
	}
}
