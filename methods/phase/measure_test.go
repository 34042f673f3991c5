package phase_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/datasets"
	"flowtopo/methods"
	"flowtopo/methods/phase"
	"flowtopo/param"
	"flowtopo/signal"
)

// heldOutSeed gives other draws than seed 1, on which the method was developed.
const heldOutSeed = 6006

// load returns one draw of a data set, given as its name and settings, such as "chirp snr_db=10".
func load(t testing.TB, spec string, repeat int, more ...param.Setting) datasets.Data {
	t.Helper()
	words := strings.Fields(spec)
	for _, word := range words[1:] {
		name, value, _ := strings.Cut(word, "=")
		more = append(more, param.Setting{Name: name, Value: value})
	}
	dataset, err := datasets.Registry().New(words[0], more...)
	if err != nil {
		t.Fatal(err)
	}
	data, err := dataset.Load(t.Context(), datasets.Draw{Seed: heldOutSeed, Repeat: repeat})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func denoise(t testing.TB, method methods.Denoiser, x signal.Signal) methods.Denoised {
	t.Helper()
	denoised, err := method.Denoise(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	return denoised
}

func returns(t testing.TB, method methods.ReturnTimer, x signal.Signal) methods.Returns {
	t.Helper()
	found, err := method.Returns(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func cut(t testing.TB, x signal.Signal) phase.Cycles {
	t.Helper()
	cycles, err := phase.New().Cycles(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	return cycles
}

// gains returns, for each channel, the fall in squared error in dB.
func gains(t testing.TB, method methods.Denoiser, data datasets.Data) []float64 {
	t.Helper()
	denoised := denoise(t, method, data.Observed).Signal
	all := make([]float64, denoised.Dim())
	for c := range all {
		clean := data.Clean.Channel(c)
		before, after := floats.Distance(data.Observed.Channel(c), clean, 2), floats.Distance(denoised.Channel(c), clean, 2)
		all[c] = 20 * math.Log10(before/after)
	}
	return all
}

// percentNear returns the percentage of the samples with a true return whose lag is within a sample of it.
func percentNear(lags []int, radians []float64) float64 {
	near, possible := 0.0, 0.0
	for i, start := range radians {
		end, _ := slices.BinarySearch(radians, start+2*math.Pi)
		if end == len(radians) {
			break
		}
		truth := float64(end-i) - (radians[end]-start-2*math.Pi)/(radians[end]-radians[end-1])
		if possible++; math.Abs(float64(lags[i])-math.Round(truth)) <= 1 {
			near++
		}
	}
	return 100 * near / possible
}

// percentAtPeriod returns the percentage of the samples, without the first period and the last two, whose lag is
// within 20% of the period.
func percentAtPeriod(lags []int, period int) float64 {
	judged, right := lags[period:len(lags)-2*period], 0.0
	for _, lag := range judged {
		if math.Abs(float64(lag-period)) <= 0.2*float64(period) {
			right++
		}
	}
	return 100 * right / float64(len(judged))
}

func chosen(notes methods.Notes, name string) string {
	if i := slices.IndexFunc(notes.Choices, func(c methods.Choice) bool { return c.Name == name }); i >= 0 {
		return notes.Choices[i].Value
	}
	return ""
}
