package dsp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/signal"
)

func sine(n int, frequency float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = math.Sin(2*math.Pi*frequency*float64(i) + 1)
	}
	return values
}

// Two passes square the Butterworth gain and cancel the delay. Prediction makes that hold at the ends too.
func TestLowpassHasTheButterworthGainFromEndToEnd(t *testing.T) {
	for order := 1; order <= 5; order++ {
		for _, cutoff := range []float64{0.01, 0.1, 0.47} {
			for _, frequency := range []float64{cutoff / 2, cutoff, 1.05 * cutoff} {
				y, got := sine(3000, frequency), make([]float64, 3000)
				Lowpass(got, y, cutoff, order)
				gain := 1 / (1 + math.Pow(math.Tan(math.Pi*frequency)/math.Tan(math.Pi*cutoff), 2*float64(order)))
				floats.Scale(gain, y)
				if worst := floats.Distance(got, y, math.Inf(1)); !(worst < 0.01) {
					t.Errorf("order %d, cut-off %g, frequency %g: off by %g", order, cutoff, frequency, worst)
				}
			}
		}
	}
}

func TestPredictorRecoversAnAutoregression(t *testing.T) {
	random, want := rand.New(rand.NewPCG(1, 1)), []float64{1.2, -0.7, 0.2}
	y := make([]float64, 50000)
	for i := 3; i < len(y); i++ {
		y[i] = want[0]*y[i-1] + want[1]*y[i-2] + want[2]*y[i-3] + random.NormFloat64()
	}
	if got := predictor(y, 0, 3); !floats.EqualApprox(got, want, 0.02) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := predictor([]float64{1, -1, 1, -1, 1, -1}, 0, 3); !slices.Equal(got, []float64{-1}) {
		t.Errorf("one weight predicts an alternation exactly, but got %v", got)
	}
}

func TestMovingMeanIsCutAtTheEnds(t *testing.T) {
	x := signal.Signal{Channels: []string{"x"}, Values: []float64{0, 2, 4, 12}}
	for window, want := range map[int][]float64{0: x.Values, 1: x.Values, 2: {0, 1, 3, 8}, 3: {1, 2, 6, 8}} {
		if got := MovingMean(x, func(int) int { return window }); !slices.Equal(got.Values, want) {
			t.Errorf("window %d: got %v, want %v", window, got.Values, want)
		}
	}
}

func TestSmoothSpreadsAnImpulseByItsWidth(t *testing.T) {
	impulse, places := make([]float64, 401), floats.Span(make([]float64, 401), -200, 200)
	impulse[200] = 1
	for _, width := range []float64{0.5, 3, 10} {
		bell := Smooth(impulse, width)
		mean, spread := stat.PopMeanStdDev(places, bell)
		if got := []float64{floats.Sum(bell), mean, spread}; !floats.EqualApprox(got, []float64{1, 0, width}, 1e-6) {
			t.Errorf("width %g: the sum, the centre and the spread are %v", width, got)
		}
	}
}

func TestInterpolateIsLevelBeyondTheEnds(t *testing.T) {
	for position, want := range map[float64]float64{-0.5: 1, 0: 1, 0.25: 2, 1.5: 4, 2: 3, 7: 3} {
		if got := Interpolate([]float64{1, 5, 3}, position); got != want {
			t.Errorf("at %g: got %g, want %g", position, got, want)
		}
	}
}

// Only then do pieces that overlap by half weigh every sample alike.
func TestTaperIsSymmetricAndItsSquaresOverlapToOne(t *testing.T) {
	taper := Taper(8)
	for j, weight := range taper[:4] {
		if math.Abs(weight-taper[7-j]) > 1e-15 || math.Abs(math.Hypot(weight, taper[j+4])-1) > 1e-15 {
			t.Fatalf("got %v", taper)
		}
	}
}

func TestStandardiseSkipsConstantsAndIgnoresUnits(t *testing.T) {
	x := signal.Signal{Channels: []string{"constant", "huge", "tiny"}, Values: []float64{7, 1e200, 1e-200, 7, 3e200, 5e-200}}
	channels := Standardise(x)
	if len(channels) != 2 {
		t.Fatalf("got %v", channels)
	}
	for _, channel := range channels {
		restored := signal.New(2, x.Channels...)
		channel.Restore(restored, channel.Values)
		ratios := floats.DivTo(make([]float64, 2), restored.Channel(channel.Index), x.Channel(channel.Index))
		if !floats.EqualApprox(channel.Values, []float64{-1, 1}, 1e-14) || !floats.EqualApprox(ratios, []float64{1, 1}, 1e-14) {
			t.Errorf("channel %d is %v, and comes back %v times as large", channel.Index, channel.Values, ratios)
		}
	}
}
