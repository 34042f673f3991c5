package builtin_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"flowtopo/datasets"
	"flowtopo/internal/fixture"
	"flowtopo/methods"
	"flowtopo/param"
	"flowtopo/signal"
)

func draw(t testing.TB, name string, repeat int, settings ...string) signal.Signal {
	t.Helper()
	dataset, err := datasets.Registry().New(name)
	for _, setting := range settings {
		if key, value, _ := strings.Cut(setting, "="); err == nil {
			err = dataset.Params().Apply(param.Setting{Name: key, Value: value})
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	data, err := dataset.Load(t.Context(), datasets.Draw{Seed: 11, Repeat: repeat})
	if err != nil {
		t.Fatal(err)
	}
	return data.Observed
}

func chosen(notes methods.Notes, name string) string {
	if i := slices.IndexFunc(notes.Choices, func(c methods.Choice) bool { return c.Name == name }); i >= 0 {
		return notes.Choices[i].Value
	}
	return ""
}

func TestDriftingChirpStaysUnembeddedAndAccurate(t *testing.T) {
	truth := referenceLags(t, "chirp.returns.true.csv")
	for _, snr := range []string{"20", "30", "none"} {
		for repeat := range 4 {
			x := draw(t, "chirp", repeat, "snr_db="+snr)
			returns := timeReturns(t, "ellipsoid", x)
			right, possible := 0, 0
			for i, lag := range truth {
				if lag > 0 {
					possible++
					if math.Abs(float64(returns.Lags[i]-lag)) <= max(2, 0.15*float64(lag)) {
						right++
					}
				}
			}
			if embedding := chosen(returns.Notes, "embedding"); !strings.HasPrefix(embedding, "none") || right < possible*93/100 {
				t.Errorf("%s dB, draw %d: embedding %q, %d of %d returns right", snr, repeat, embedding, right, possible)
			}
		}
	}
}

func TestEveryFiltrationGetsTheSameStates(t *testing.T) {
	for _, x := range []signal.Signal{fixture.Reference(t, "chirp_20db.csv"), generate(300, 1, circle)} {
		want := chosen(timeReturns(t, "ellipsoid", x).Notes, "embedding")
		if got := chosen(timeReturns(t, "rips", x).Notes, "embedding"); got != want || got == "" {
			t.Errorf("balls got embedding %q, ellipsoids %q", got, want)
		}
	}
}

func TestOneSpikyChannelGivesItsPeriod(t *testing.T) {
	const period = 80
	random := rand.New(rand.NewPCG(2, 2))
	x := generate(20*period, 1, func(i, _ int) float64 {
		phase := 2 * math.Pi * float64(i) / period
		return 0.6*math.Sin(phase) + math.Sin(2*phase) + math.Sin(3*phase) + 0.1*random.NormFloat64()
	})
	returns := timeReturns(t, "ellipsoid", x)
	for i, lag := range returns.Lags[period : x.Len()-2*period] {
		if math.Abs(float64(lag-period)) > 0.2*period {
			t.Fatalf("sample %d has lag %d; chose %v", i+period, lag, returns.Notes.Choices)
		}
	}
}

func TestClosestApproachGivesThePeriodWhereEntryComesEarly(t *testing.T) {
	x := generate(300, 2, circle)
	closest, entry := timeReturns(t, "ellipsoid", x).Lags, timeReturns(t, "ellipsoid", x, "arrival=entry").Lags
	for i := range 250 {
		if closest[i] != 25 || entry[i] >= 25 {
			t.Fatalf("sample %d enters after %d and is closest after %d, with a period of 25", i, entry[i], closest[i])
		}
	}
}

func TestEmbeddedFilterAveragesTheOriginalSamples(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	clean := generate(1000, 1, func(i, c int) float64 { return 40 + circle(i, c) })
	noisy := generate(1000, 1, func(i, _ int) float64 { return clean.Values[i] + 0.3*random.NormFloat64() })
	misfit := func(x signal.Signal) (sum float64) {
		for i, v := range x.Values {
			sum += (v - clean.Values[i]) * (v - clean.Values[i])
		}
		return sum
	}
	for _, name := range []string{"ellipsoid", "rips", "knn"} {
		if got := denoise(t, name, noisy, "scale=mid").Signal; misfit(got) > misfit(noisy)/2 {
			t.Errorf("%s leaves a squared error of %.1f of %.1f", name, misfit(got), misfit(noisy))
		}
	}
}

func TestWhiteNoiseHasNoReturns(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	eachMethod(t, func(t *testing.T, method methods.Method) {
		timer, ok := method.(methods.ReturnTimer)
		for channels := 1; ok && channels <= 3; channels++ {
			x := generate(1000*channels, channels, func(int, int) float64 { return random.NormFloat64() })
			returns, err := timer.Returns(t.Context(), x)
			if err != nil || returns.Notes.NoLoop == "" || slices.Max(returns.Lags) > 0 {
				t.Errorf("%d channels: error %v, notes %+v", channels, err, returns.Notes)
			}
		}
	})
}
