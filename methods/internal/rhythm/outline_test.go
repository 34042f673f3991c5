package rhythm

import (
	"math"
	"math/rand/v2"
	"testing"

	"flowtopo/signal"
)

func generate(n int, value func(i float64) float64) signal.Signal {
	x := signal.New(n, "x")
	for i := range n {
		x.Values[i] = value(float64(i))
	}
	return x
}

func TestFindsThePeriod(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	shapes := []struct {
		name  string
		value func(phase float64) float64
	}{
		{"sine", math.Sin},
		{"sine at 0 dB", func(p float64) float64 { return math.Sin(p) + random.NormFloat64()/math.Sqrt2 }},
		{"strong second harmonic", func(p float64) float64 { return math.Sin(p) + 2*math.Sin(2*p) }},
		{"pulses", func(p float64) float64 { return math.Exp(4 * math.Cos(p)) }},
		{"drifting baseline", func(p float64) float64 { return math.Sin(p) + p/8 }},
		{"large offset", func(p float64) float64 { return 1e6 + math.Sin(p) }},
	}
	for _, shape := range shapes {
		for _, period := range []float64{12.5, 60, 777} {
			got := Survey(generate(int(30*period), func(i float64) float64 { return shape.value(2 * math.Pi * i / period) }))
			if !got.Found || math.Abs(got.Samples-period) > 0.05*period || got.Drifts() {
				t.Errorf("%s with period %g: got %+v", shape.name, period, got)
			}
		}
	}
}

func TestNoticesDrift(t *testing.T) {
	got := Survey(generate(3000, func(i float64) float64 { return math.Sin(2 * math.Pi * i * (1 + i/3000) / 100) }))
	if !got.Drifts() || got.Shortest < 33 || got.Longest > 100 {
		t.Errorf("a period that falls from 100 to 33 gave %+v", got)
	}
}

func TestFindsNoCycleInNoise(t *testing.T) {
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		for _, memory := range []float64{-0.7, 0, 0.9, 1} {
			for _, n := range []int{300, 5000} {
				level := 0.0
				x := generate(n, func(float64) float64 { level = memory*level + random.NormFloat64(); return level })
				if got := Survey(x); got.Found {
					t.Errorf("seed %d, memory %g, %d samples: got %+v", seed, memory, n, got)
				}
			}
		}
	}
}

func TestFindsNoCycleInDegenerateSignals(t *testing.T) {
	for _, n := range []int{1, 2, 5, 1000} {
		for _, slope := range []float64{0, 0.1} {
			if got := Survey(generate(n, func(i float64) float64 { return 3 + slope*i })); got.Found {
				t.Errorf("%d samples with slope %g: got %+v", n, slope, got)
			}
		}
	}
}

func TestFindsNoCycleInOneBump(t *testing.T) {
	for _, width := range []float64{10, 50} {
		bump := func(i float64) float64 { return math.Exp(-(i - 500) * (i - 500) / (width * width)) }
		if got := Survey(generate(1000, bump)); got.Found {
			t.Errorf("width %g: got %+v", width, got)
		}
	}
}
