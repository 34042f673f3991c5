package denoising

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets"
	"flowtopo/experiments/internal/summary"
	"flowtopo/signal"
)

func errorsOf(data datasets.Data, denoised signal.Signal) []Error {
	rows, n := make([]Error, denoised.Dim()), denoised.Len()
	guide := cleanChannel(data, 0)
	low, high := floats.Min(guide), floats.Max(guide)
	inNeck := func(i int) bool { return math.Abs(guide[i]-(low+high)/2) <= (high-low)/4 }
	for c, name := range data.Observed.Channels {
		clean, input, output := cleanChannel(data, c), data.Observed.Channel(c), denoised.Channel(c)
		e := Error{Channel: name, RMSE: rms(output, clean), RawRMSE: rms(input, clean), Change: rms(output, input)}
		e.GainDB = gain(e.RawRMSE, e.RMSE)
		e.Amplitude = slope(clean, output)
		e.AmplitudeFirst = slope(clean[:n/3], output[:n/3])
		e.AmplitudeMiddle = slope(clean[n/3:n-n/3], output[n/3:n-n/3])
		e.AmplitudeLast = slope(clean[n-n/3:], output[n-n/3:])
		e.AmplitudeNeck = slope(where(clean, inNeck), where(output, inNeck))
		e.Shift = shift(clean, output)
		rows[c] = e
	}
	return rows
}

// cleanChannel is all NaN if the truth is unknown, and so is whatever is computed from it.
func cleanChannel(data datasets.Data, c int) []float64 {
	if data.Clean.Len() > 0 {
		return data.Clean.Channel(c)
	}
	unknown := make([]float64, data.Observed.Len())
	floats.AddConst(math.NaN(), unknown)
	return unknown
}

func rms(a, b []float64) float64 { return floats.Distance(a, b, 2) / math.Sqrt(float64(len(a))) }

// slope is that of y on x by least squares, or NaN if x does not vary.
func slope(x, y []float64) float64 {
	if len(x) < 2 || floats.Min(x) == floats.Max(x) {
		return math.NaN()
	}
	_, beta := stat.LinearRegression(x, y, nil, false)
	return finite(beta)
}

// shift uses clean(t - d) ≈ clean(t) - d·clean'(t).
func shift(clean, output []float64) float64 {
	var rate, shortfall []float64
	for i := 1; i+1 < len(clean); i++ {
		rate, shortfall = append(rate, (clean[i+1]-clean[i-1])/2), append(shortfall, clean[i]-output[i])
	}
	return slope(rate, shortfall)
}

func where(values []float64, keep func(i int) bool) []float64 {
	var kept []float64
	for i, v := range values {
		if keep(i) {
			kept = append(kept, v)
		}
	}
	return kept
}

func finite(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

// MeanGain returns the gain over no filter in dB, as a mean over the channels that have one.
func MeanGain(data datasets.Data, denoised signal.Signal) float64 {
	gains := make([]float64, denoised.Dim())
	for c := range gains {
		clean := cleanChannel(data, c)
		gains[c] = gain(rms(data.Observed.Channel(c), clean), rms(denoised.Channel(c), clean))
	}
	return summary.Mean(gains).Mean
}

func gain(before, after float64) float64 { return finite(20 * math.Log10(before/after)) }
