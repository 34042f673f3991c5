package localprojection

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

func single(values []float64) signal.Signal {
	return signal.Signal{Channels: []string{"x"}, Values: values}
}

func TestAutomaticNeighbourhoods(t *testing.T) {
	for _, c := range []struct {
		name      string
		n         int
		bandwidth float64
		window, k int
	}{
		{"five independent values", 5000, 0.05, 100, 80},
		{"a narrow band", 5000, 0.001, 256, 80},
		{"a wide band", 5000, 0.9, 20, 80},
		{"an eighth of the samples", 400, 0.001, 50, 50},
		{"half of the fewest samples", 16, 0.5, 8, 8},
	} {
		if g := New().geometry.resolve(c.n, c.bandwidth); g.window != c.window || g.k != c.k {
			t.Errorf("%s: %d vectors of %d samples, want %d of %d", c.name, g.k, g.window, c.k, c.window)
		}
	}
}

func TestShortAndConstantSignalsAreUnchanged(t *testing.T) {
	for _, c := range []struct {
		values    []float64
		unchanged bool
		warnings  int
	}{{whiteNoise(15, 1), true, 1}, {whiteNoise(16, 1), false, 0}, {make([]float64, 100), true, 0}} {
		got, err := New().Denoise(t.Context(), single(c.values))
		if err != nil || slices.Equal(got.Signal.Values, c.values) != c.unchanged || len(got.Notes.Warnings) != c.warnings {
			t.Errorf("%d samples: got %v, warnings %q, error %v", len(c.values), got.Signal.Values, got.Notes.Warnings, err)
		}
	}
}

func TestBlocksJoinWithoutASeam(t *testing.T) {
	const n, near = blockLength + 2, 50
	clean, noisy := make([]float64, n), whiteNoise(n, 1)
	for i := range clean {
		clean[i] = 5 * math.Sin(float64(i)/3)
	}
	floats.Add(noisy, clean)
	m := New()
	m.geometry.window, m.geometry.k = 40, 20
	got, err := m.Denoise(t.Context(), single(noisy))
	if err != nil {
		t.Fatal(err)
	}
	rms := func(from, to int) float64 {
		return floats.Distance(got.Signal.Values[from:to], clean[from:to], 2) / math.Sqrt(float64(to-from))
	}
	if whole, seam := rms(0, n), rms(n/2-near, n/2+near); whole > 0.3 || seam > 0.3 {
		t.Errorf("of a noise of 1, %.2f is left, and %.2f where the blocks meet", whole, seam)
	}
}

// Gavish and Donoho's threshold is 4/√3 times √n for a square matrix, and tends to √2 times √n for a thin one.
func TestNoiseCeilingHasThePublishedLimits(t *testing.T) {
	for shape, want := range map[[2]int]float64{{50, 50}: 4 / math.Sqrt(3), {1, 1e6}: math.Sqrt2} {
		if got := math.Sqrt(noiseCeiling(shape[0], shape[1]) / float64(shape[1])); math.Abs(got-want) > 1e-5 {
			t.Errorf("%v: got %v, want %v", shape, got, want)
		}
	}
}

func TestJitterIsUnbiased(t *testing.T) {
	if got := jitter(whiteNoise(50_000, 1)); math.Abs(got-1) > 0.02 {
		t.Errorf("got %v, want 1", got)
	}
}

// Noise of three times the power fills the lower 30% of the frequencies.
func TestSurveyFindsTheBandThatStandsOut(t *testing.T) {
	const n, tones, band = 8000, 300, 0.3
	values, phases := whiteNoise(n, 1), whiteNoise(tones, 2)
	for k, phase := range phases {
		for i := range values {
			values[i] += math.Sqrt(2*2*band/tones) * math.Sin(math.Pi*band*(float64(k)+0.5)/tones*float64(i)+100*phase)
		}
	}
	if noise, bandwidth := survey(values); math.Abs(noise-1) > 0.05 || math.Abs(bandwidth-band) > 0.03 {
		t.Errorf("got a noise of %.3f and a bandwidth of %.3f, want 1 and %v", noise, bandwidth, band)
	}
}
