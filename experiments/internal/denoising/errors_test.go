package denoising

import (
	"math"
	"testing"

	"flowtopo/datasets"
	"flowtopo/signal"
)

// wave has whole periods in each third, and a constant second channel.
func wave(value func(i int, angle float64) float64) signal.Signal {
	x := signal.New(600, "wave", "flat")
	for i := range x.Len() {
		copy(x.At(i), []float64{value(i, 2*math.Pi*float64(i)/100), 9.81})
	}
	return x
}

func TestErrorsMeasureWhatAFilterDid(t *testing.T) {
	data := datasets.Data{
		Clean:    wave(func(_ int, angle float64) float64 { return math.Sin(angle) }),
		Observed: wave(func(_ int, angle float64) float64 { return math.Sin(angle) + 1 }),
	}
	after := func(value func(int, float64) float64) Error { return errorsOf(data, wave(value))[0] }
	offset := after(func(_ int, angle float64) float64 { return math.Sin(angle) + 0.1 })
	fading := after(func(i int, angle float64) float64 { return math.Sin(angle) / float64(1+i/200) })
	late := after(func(_ int, angle float64) float64 { return math.Sin(angle - 2*math.Pi/100) })
	clipped := after(func(_ int, angle float64) float64 { return max(-0.5, min(0.5, math.Sin(angle))) })
	for name, c := range map[string]struct{ got, want float64 }{
		"rmse": {offset.RMSE, 0.1}, "raw": {offset.RawRMSE, 1}, "gain": {offset.GainDB, 20}, "change": {offset.Change, 0.9},
		"amplitude": {offset.Amplitude, 1}, "no shift": {offset.Shift, 0}, "shift": {late.Shift, 1},
		"first": {fading.AmplitudeFirst, 1}, "middle": {fading.AmplitudeMiddle, 0.5}, "last": {fading.AmplitudeLast, 1.0 / 3},
		"neck": {clipped.AmplitudeNeck, 1},
	} {
		if !(math.Abs(c.got-c.want) < 1e-3) {
			t.Errorf("%s: got %g, want %g", name, c.got, c.want)
		}
	}
	if flat := errorsOf(data, data.Clean)[1]; flat.RMSE != 0 || !math.IsNaN(flat.GainDB) || !math.IsNaN(flat.Amplitude) {
		t.Errorf("a constant channel gives %+v", flat)
	}
}
