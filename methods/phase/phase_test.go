package phase_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets"
	"flowtopo/methods"
	"flowtopo/methods/phase"
	"flowtopo/signal"
)

// generate calls value for all the samples of one channel, and then for those of the next.
func generate(samples, channels int, value func(i float64, channel int) float64) signal.Signal {
	x := signal.New(samples, make([]string, channels)...)
	for c := range channels {
		for i := range samples {
			x.At(i)[c] = value(float64(i), c)
		}
	}
	return x
}

func wave(turns float64, channel int) float64 {
	return math.Cos(2*math.Pi*turns + 1.3*float64(channel))
}

func withNoise(clean signal.Signal, snrDB float64) datasets.Data {
	random, noisy := rand.New(rand.NewPCG(7, 7)), clean.Clone()
	deviation := stat.StdDev(clean.Channel(0), nil) * math.Pow(10, -snrDB/20)
	for at := range noisy.Values {
		noisy.Values[at] += deviation * random.NormFloat64()
	}
	return datasets.Data{Clean: clean, Observed: noisy}
}

func TestFirstPhaseIsTheCircularCoordinateWhereALoopDominates(t *testing.T) {
	for spec, want := range map[string]string{
		"chirp snr_db=20":       "circular coordinate",
		"hamiltonian snr_db=20": "circular coordinate",
		"chirp snr_db=-3":       "narrow band",
	} {
		notes := returns(t, phase.New(), load(t, spec, 0).Observed).Notes
		if !strings.Contains(chosen(notes, "first phase"), want) {
			t.Errorf("%s: want %s, got %+v", spec, want, notes)
		}
	}
}

func TestAwkwardCyclesGainAndKeepTheirPeriod(t *testing.T) {
	for _, c := range []struct {
		name              string
		samples, channels int
		period            float64
		shape             func(turns float64, channel int) float64
	}{
		{"four cycles", 70, 2, 17, wave},
		{"four samples a cycle", 300, 1, 4, wave},
		{"square", 600, 1, 47.3, func(p float64, c int) float64 { return math.Copysign(1, wave(p, c)) }},
		{"clicks", 800, 1, 50, func(p float64, _ int) float64 { return max(math.Floor(wave(p, 0)+1e-6), 0) }},
		{"figure of eight", 600, 2, 64.4, func(p float64, c int) float64 { return wave(p*float64(c+1)+0.25, 0) }},
		{"weak fundamental", 1200, 1, 80, func(p float64, _ int) float64 { return wave(p, 0)/2 + wave(2*p, 1) }},
		{"drifting baseline", 600, 2, 30, func(p float64, c int) float64 { return wave(p, c) + p/10 }},
		{"beats on breaths", 1000, 1, 40, func(p float64, c int) float64 { return wave(p, c) + wave(p/4, c)/2 }},
		{"many channels", 200, 40, 25, func(p float64, c int) float64 { return wave(p, c) + wave(2*p, 3*c)/2 }},
	} {
		clean := generate(c.samples, c.channels, func(i float64, channel int) float64 { return c.shape(i/c.period, channel) })
		for _, snr := range []float64{10, 40} {
			data := withNoise(clean, snr)
			if gain := slices.Min(gains(t, phase.New(), data)); gain < 3 {
				t.Errorf("%s at %g dB gains %.1f dB", c.name, snr, gain)
			}
			if right := percentAtPeriod(returns(t, phase.New(), data.Observed).Lags, int(c.period)); right < 95 {
				t.Errorf("%s at %g dB: %.0f%% of the lags are near the period", c.name, snr, right)
			}
		}
		if got := denoise(t, phase.New(), clean).Signal; floats.Distance(got.Values, clean.Values, math.Inf(1)) > 0.01 {
			t.Errorf("%s changes without noise", c.name)
		}
	}
}

func TestAChaoticOrbitReturnsAfterOneTurn(t *testing.T) {
	for repeat := range 3 {
		data := load(t, "rossler snr_db=10", repeat)
		period := 2 * math.Pi * float64(len(data.Phase)-1) / math.Abs(data.Phase[len(data.Phase)-1]-data.Phase[0])
		if right := percentAtPeriod(returns(t, phase.New(), data.Observed).Lags, int(period)); right < 90 {
			t.Errorf("draw %d: %.0f%% of the lags are near the mean turn of %.0f samples", repeat, right, period)
		}
	}
}

func TestSignalsWithoutACycleSaySoAndComeToNoHarm(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	noise := func(memory float64) func(float64, int) float64 {
		level := 0.0
		return func(float64, int) float64 { level = memory*level + random.NormFloat64(); return level }
	}
	for name, value := range map[string]func(float64, int) float64{
		"white noise":   noise(0),
		"random walk":   noise(1),
		"line":          func(i float64, _ int) float64 { return i },
		"step":          func(i float64, _ int) float64 { return math.Floor(i / 300) },
		"one event":     func(i float64, _ int) float64 { return math.Exp(-(i - 300) * (i - 300) / 200) },
		"under a cycle": func(i float64, c int) float64 { return wave(i/700, c) },
	} {
		data := withNoise(generate(600, 2, value), 10)
		found, cycles := returns(t, phase.New(), data.Observed), cut(t, data.Observed)
		if found.Notes.NoLoop == "" || slices.Max(found.Lags) > 0 || len(cycles.Spans) > 0 || !math.IsNaN(cycles.Phase[300]) {
			t.Errorf("%s has a cycle: %+v", name, found.Notes)
		}
		if gain := slices.Min(gains(t, phase.New(), data)); gain < 0 {
			t.Errorf("%s loses %.1f dB", name, -gain)
		}
	}
}

func TestTooFewSamplesAreRefusedOrUnchanged(t *testing.T) {
	for samples := range 4 {
		if _, err := phase.New().Denoise(t.Context(), generate(samples, 2, wave)); err == nil {
			t.Errorf("%d samples gave no error", samples)
		}
	}
	for _, samples := range []int{4, 15, 16, 17, 63} {
		x := generate(samples, 2, func(i float64, c int) float64 { return wave(i/7, c) })
		if got := denoise(t, phase.New(), x); !slices.Equal(got.Signal.Values, x.Values) || len(got.Notes.Warnings) == 0 {
			t.Errorf("%d samples changed, or gave no warning: %+v", samples, got.Notes)
		}
	}
}

func TestConstantAndNoisyChannelsDoNotSpoilTheRest(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	data := withNoise(generate(800, 3, func(i float64, c int) float64 { return wave(i/40, c) }), 10)
	for i := range 800 {
		data.Observed.At(i)[1], data.Observed.At(i)[2] = 9.81, 1e3*random.NormFloat64()
	}
	constant := denoise(t, phase.New(), data.Observed).Signal.Channel(1)
	if gain := gains(t, phase.New(), data)[0]; gain < 12 || !slices.Equal(constant, data.Observed.Channel(1)) {
		t.Errorf("the good channel gains %.1f dB, or the constant one changed", gain)
	}
}

func TestOutliersOfAnySizeAreReplacedUnlessKept(t *testing.T) {
	for _, size := range []float64{3, 1e6} {
		data := withNoise(generate(800, 2, func(i float64, c int) float64 { return wave(i/40, c) }), 20)
		for k, i := range []int{0, 113, 290, 555, 799} {
			data.Observed.At(i)[k%2] += size
		}
		got := denoise(t, phase.New(), data.Observed)
		worst := floats.Distance(got.Signal.Values, data.Clean.Values, math.Inf(1))
		if worst > 0.15 || !strings.HasPrefix(chosen(got.Notes, "outliers"), "5 of") {
			t.Errorf("outliers of %g leave an error of %g: %+v", size, worst, got.Notes)
		}
		if kept := denoise(t, &phase.Method{KeepOutliers: true}, data.Observed).Signal.At(113)[1]; kept < size/2 {
			t.Errorf("an outlier of %g was kept as %g", size, kept)
		}
	}
}

func TestCycleOnlyRemovesColouredNoise(t *testing.T) {
	data := load(t, "wandering-loop samples=1200 snr_db=10 noise_colour=pink", 0)
	if all, only := gains(t, phase.New(), data), gains(t, &phase.Method{CycleOnly: true}, data); slices.Min(all) < 0 ||
		slices.Min(only) < slices.Max(all)+3 {
		t.Errorf("the filter gains %.1f dB, and the cycle alone %.1f", all, only)
	}
}

func TestAPauseHasNoCycles(t *testing.T) {
	const from, to = 600, 1200
	for name, paused := range map[string]func(channel int) float64{
		"faded": func(int) float64 { return 0 },
		"held":  func(c int) float64 { return wave(0, c) },
	} {
		x := withNoise(generate(1800, 2, func(i float64, c int) float64 {
			if from < i && i < to {
				return paused(c)
			}
			return wave(i/40, c)
		}), 20).Observed
		lags := returns(t, phase.New(), x).Lags
		if slices.Max(lags[from:to-40]) > 0 || slices.Min(lags[:from-80]) < 39 || slices.Min(lags[to+40:1700]) < 39 {
			t.Errorf("%s: the lags are %v", name, lags)
		}
		for _, span := range cut(t, x).Spans {
			if span.End > from+40 && span.Start < to-40 {
				t.Errorf("%s: a cycle runs from %.0f to %.0f", name, span.Start, span.End)
			}
		}
	}
}

func TestCyclesOfALongSignalStartAtItsPeaksAcrossParts(t *testing.T) {
	const samples, period = 50_000, 101.7
	shape := func(turns float64) float64 { return 5 + wave(turns, 0) + wave(2*turns, 0)/2 }
	x := withNoise(generate(samples, 1, func(i float64, _ int) float64 { return shape(i/period + 0.5) }), 20).Observed
	var mu sync.Mutex
	var reports []int
	cycles, err := phase.New().Cycles(methods.WithProgress(t.Context(), func(_ string, done, _ int) {
		mu.Lock()
		defer mu.Unlock()
		reports = append(reports, done)
	}), x)
	if slices.Sort(reports); err != nil || !slices.Equal(reports, []int{1, 2, 3}) || len(cycles.Spans) != 491 {
		t.Fatalf("error %v, progress %v, %d cycles", err, reports, len(cycles.Spans))
	}
	if !slices.Equal(cycles.Lags, returns(t, phase.New(), x).Lags) {
		t.Error("the lags differ from those of Returns")
	}
	for k, span := range cycles.Spans {
		if want := (float64(k) + 0.5) * period; math.Abs(span.Start-want) > 0.5 || math.Abs(span.End-want-period) > 0.5 {
			t.Fatalf("cycle %d is %v, and should start at %.1f", k, span, want)
		}
	}
	for point := range cycles.Mean.Len() {
		mean, deviation := cycles.Mean.At(point)[0], cycles.Deviation.At(point)[0]
		if want := shape(float64(point) / 102); math.Abs(mean-want) > 0.03 || deviation < 0.04 || deviation > 0.1 {
			t.Fatalf("point %d of the mean cycle is %.3f ± %.3f, and should be %.3f", point, mean, deviation, want)
		}
	}
}

func TestCancellingStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := phase.New().Denoise(ctx, load(t, "chirp", 0).Observed); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
