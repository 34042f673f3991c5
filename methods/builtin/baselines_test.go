package builtin_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/internal/fixture"
	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/param"
	"flowtopo/signal"
)

var (
	tunedBaselines = []string{"savgol", "spline", "lowpass", "local-projection"}
	allBaselines   = append([]string{"none", "moving-average", "adaptive-moving-average"}, tunedBaselines...)
)

func runBaseline(t testing.TB, name string, x signal.Signal, settings ...param.Setting) methods.Denoised {
	t.Helper()
	method, err := builtin.Registry().New(name, settings...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := method.(methods.Denoiser).Denoise(t.Context(), x)
	if err == nil {
		err = result.Signal.Check(x.Len())
	}
	if err != nil {
		t.Fatalf("%s on %d samples: %v", name, x.Len(), err)
	}
	return result
}

// noisyTones returns two tones of the given period and its half, without and with white noise.
func noisyTones(n int, period, sigma float64) (clean, noisy signal.Signal) {
	random := rand.New(rand.NewPCG(1, 2))
	clean, noisy = signal.New(n, "x", "y"), signal.New(n, "x", "y")
	for i := range clean.Values {
		clean.Values[i] = math.Sin(2 * math.Pi * float64(i/2*(1+i%2)) / period)
		noisy.Values[i] = clean.Values[i] + sigma*random.NormFloat64()
	}
	return clean, noisy
}

func gainInDecibels(clean, noisy, denoised []float64) float64 {
	return 20 * math.Log10(floats.Distance(noisy, clean, 2)/floats.Distance(denoised, clean, 2))
}

func TestTunedBaselinesDenoiseTheChirp(t *testing.T) {
	clean, noisy := fixture.Reference(t, "chirp_clean.csv"), fixture.Reference(t, "chirp_20db.csv")
	for _, name := range tunedBaselines {
		got := runBaseline(t, name, noisy).Signal
		for c := range 2 {
			if gain := gainInDecibels(clean.Channel(c), noisy.Channel(c), got.Channel(c)); gain < 4 {
				t.Errorf("%s gains %.1f dB on channel %d", name, gain, c)
			}
		}
	}
}

// A baseline is fair only if knowing the truth would hardly have tuned it better.
func TestCrossValidationNearlyMatchesTuningByTheTruth(t *testing.T) {
	clean, noisy := fixture.Reference(t, "chirp_clean.csv"), fixture.Reference(t, "chirp_20db.csv")
	for name, fixed := range map[string]func(width float64, order int) param.Setting{
		"savgol": func(w float64, o int) param.Setting {
			return param.Setting{Name: "window", Value: fmt.Sprint((o + int(w)) | 1)}
		},
		"lowpass": func(w float64, _ int) param.Setting {
			return param.Setting{Name: "cutoff", Value: fmt.Sprint(0.9 / w)}
		},
		"spline": func(w float64, o int) param.Setting {
			return param.Setting{Name: "lambda", Value: fmt.Sprint(math.Pow(w/8, float64(2*o)))}
		},
	} {
		for c := range clean.Dim() {
			gain := func(settings ...param.Setting) float64 {
				got := runBaseline(t, name, noisy, settings...).Signal
				return gainInDecibels(clean.Channel(c), noisy.Channel(c), got.Channel(c))
			}
			best := 0.0
			for _, order := range []int{2, 4, 6} {
				for width := 2.0; width < 80; width *= 1.2 {
					best = max(best, gain(fixed(width, order), param.Setting{Name: "order", Value: fmt.Sprint(order)}))
				}
			}
			if chosen := gain(); chosen < best-0.5 {
				t.Errorf("%s gains %.2f dB on channel %d, and could gain %.2f", name, chosen, c, best)
			}
		}
	}
}

// The signal is long enough to be tuned on excerpts and filtered in blocks.
func TestTunedBaselinesDenoiseEveryPartOfALongSignal(t *testing.T) {
	clean, noisy := noisyTones(70000, 700, 0.3)
	for _, name := range tunedBaselines {
		got := runBaseline(t, name, noisy).Signal.Values
		for i := 0; i < len(got); i += 2000 {
			if gain := gainInDecibels(clean.Values[i:i+2000], noisy.Values[i:i+2000], got[i:i+2000]); gain < 10 {
				t.Errorf("%s gains %.1f dB from sample %d", name, gain, i/2)
			}
		}
	}
}

func TestTunedBaselinesLeaveACleanSignal(t *testing.T) {
	clean := fixture.Reference(t, "chirp_clean.csv")
	for _, name := range tunedBaselines {
		if got := runBaseline(t, name, clean).Signal; !floats.EqualApprox(got.Values, clean.Values, 0.01) {
			t.Errorf("%s moves it by %g", name, floats.Distance(got.Values, clean.Values, math.Inf(1)))
		}
	}
}

func TestBaselinesIgnoreUnitsAndConstantChannels(t *testing.T) {
	_, x := noisyTones(400, 50, 0.2)
	converted := signal.New(x.Len(), "tiny", "dead", "huge")
	for i := range x.Len() {
		copy(converted.At(i), []float64{1e-200 * x.At(i)[0], 0.1, 1e200 * (x.At(i)[1] + 1000)})
	}
	for _, name := range allBaselines {
		want, got := runBaseline(t, name, x).Signal, runBaseline(t, name, converted).Signal
		for i := range x.Len() {
			v := got.At(i)
			if v[1] != 0.1 || !floats.EqualApprox([]float64{v[0] * 1e200, v[2]/1e200 - 1000}, want.At(i), 1e-7) {
				t.Fatalf("%s: sample %d is %v, which is not %v converted", name, i, v, want.At(i))
			}
		}
	}
}

func TestBaselinesTakeShortSignalsAtAnySetting(t *testing.T) {
	for _, name := range allBaselines {
		method, _ := builtin.Registry().New(name)
		trials := [][]param.Setting{nil}
		for _, p := range method.Params() {
			trials = append(trials, []param.Setting{{Name: p.Name, Value: fmt.Sprint(p.Max)}})
			if name != "savgol" { // whose least window is too short for the automatic order
				trials = append(trials, []param.Setting{{Name: p.Name, Value: fmt.Sprint(p.Min)}})
			}
		}
		for _, settings := range trials {
			for _, n := range []int{1, 2, 3, 4, 5, 7, 15, 16, 17, 40} {
				_, x := noisyTones(n, 9, 0.1)
				if got := runBaseline(t, name, x, settings...).Signal; slices.Max(got.Values) > 3 {
					t.Errorf("%s %v on %d samples blows up: %v", name, settings, n, got.Values)
				}
			}
		}
	}
}

func BenchmarkBaselines(b *testing.B) {
	for _, name := range allBaselines[1:] {
		for _, n := range []int{180_000, 1_800_000} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				_, x := noisyTones(n, 350, 0.3)
				for b.Loop() {
					runBaseline(b, name, x)
				}
			})
		}
	}
}
