package show

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
	"flowtopo/signal"
)

// DenoisedFigure gives each channel two rows: the input and the output, whole and close up where the most was removed;
// and what was removed, beside the spectra.
func DenoisedFigure(title, method string, read *recording.Recording, denoised signal.Signal) figure.Figure {
	times, perSample, unit := timeline(denoised)
	picture := figure.Figure{Title: title + omittedChannels(denoised), Columns: 2, PanelHeight: 75}
	input, output := figure.Style{Colour: figure.LightGrey}, figure.Method(method).Sized(0.8)
	timeAxis := figure.Axis{Label: figure.WithUnit("time", unit)}
	frequencyAxis := figure.Axis{Label: "frequency (Hz)", Log: true}
	if denoised.Rate == 0 {
		frequencyAxis.Label = "frequency (cycles per sample)"
	}
	for c := range min(denoised.Dim(), mostPictured) {
		before, after := read.Signal.Channel(c), denoised.Channel(c)
		removed := floats.SubTo(make([]float64, len(before)), before, after)
		valueAxis := figure.Axis{Label: figure.WithUnit(denoised.Channels[c], read.Units[c])}
		both := func(from, to int) figure.Panel {
			return figure.Panel{X: timeAxis, Y: valueAxis, Marks: []figure.Mark{
				figure.Line{X: times[from:to], Y: before[from:to], Style: input, Label: "input"},
				figure.Line{X: times[from:to], Y: after[from:to], Style: output, Label: method},
			}}
		}
		frequencies, powerBefore := spectrum(before, perSample)
		_, powerAfter := spectrum(after, perSample)
		picture.Panels = append(picture.Panels, both(0, len(times)), both(loudest(removed, min(closeUp, len(times)/4+2))),
			figure.Panel{X: timeAxis, Y: valueAxis, Marks: []figure.Mark{
				figure.Line{X: times, Y: removed, Style: figure.Style{Colour: figure.Vermilion, Width: 0.5}, Label: "removed"},
			}},
			figure.Panel{X: frequencyAxis, Y: figure.Axis{Label: "power (dB)"}, Marks: []figure.Mark{
				figure.Line{X: frequencies, Y: powerBefore, Style: input}, figure.Line{X: frequencies, Y: powerAfter, Style: output},
			}})
	}
	return picture
}

// loudest returns the stretch of some length in which values vary most.
func loudest(values []float64, length int) (from, to int) {
	length, most := min(length, len(values)), 0.0
	for start := 0; start+length <= len(values); start += length/2 + 1 {
		if variance := stat.PopVariance(values[start:start+length], nil); variance > most {
			from, most = start, variance
		}
	}
	return from, from + length
}

// spectrum returns the density of power in dB, without its mean, by the method of Welch (1967).
func spectrum(values []float64, perSample float64) (frequencies, decibels []float64) {
	const longest, depth = 4096, 1e-12
	size := min(1<<bits.Len(uint(len(values)/8)), longest)
	if size < 4 {
		return nil, nil
	}
	fft, taper := fourier.NewFFT(size), window.NewValues(window.Hann, size)
	frame, power, frames := make([]float64, size), make([]float64, size/2), 0.0
	for start := 0; start+size <= len(values); start, frames = start+size/2, frames+1 {
		copy(frame, values[start:])
		floats.AddConst(-stat.Mean(frame, nil), frame)
		for k, z := range fft.Coefficients(nil, taper.Transform(frame))[1:] {
			power[k] += real(z)*real(z) + imag(z)*imag(z)
		}
	}
	scale, least := 2*perSample/(frames*floats.Dot(taper, taper)), depth*floats.Max(power)
	for k, p := range power {
		frequencies, decibels = append(frequencies, fft.Freq(k+1)/perSample), append(decibels, 10*math.Log10(scale*max(p, least)))
	}
	return frequencies, decibels
}
