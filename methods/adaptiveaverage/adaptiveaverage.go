// Package adaptiveaverage is the paper's adaptive moving average, whose window is half the local period (the
// "Nyquist rule"). Such a window keeps only 2/π of a sine's amplitude.
package adaptiveaverage

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/param"
	"flowtopo/signal"
)

const (
	minFrame     = 4
	framePeriods = 4       // typical periods in an automatic frame
	surveyFrame  = 1 << 13 // the frame in which the typical period is sought
	padding      = 4       // places a peak between the frame's own frequencies
)

// Method averages over half the local period, which is the peak of a short-time Fourier transform. All channels
// have the same window and an equal say in it.
type Method struct{ frame int }

// New returns the method with an automatic frame.
func New() *Method { return &Method{} }

// Params binds the frame.
func (m *Method) Params() param.List {
	return param.List{
		param.Int(&m.frame, "frame", "samples in each short-time FFT; auto is four typical periods").
			AtLeast(minFrame).Or("auto", 0),
	}
}

// Denoise replaces each sample by the mean of its window, which is cut at the ends of x.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	if err := x.Check(1); err != nil {
		return methods.Denoised{}, err
	}
	channels := dsp.Standardise(x)
	if len(channels) == 0 || x.Len() < minFrame {
		return methods.Denoised{Signal: x.Clone()}, nil
	}
	frame := m.frame
	if frame == 0 {
		frame = int(framePeriods / peakFrequency(channels))
	}
	frame = min(frame, x.Len())
	windows, err := halfPeriods(ctx, channels, frame)
	if err != nil {
		return methods.Denoised{}, err
	}
	result := methods.Denoised{Signal: dsp.MovingMean(x, func(i int) int { return windows[i] })}
	result.Notes.Chose("frame", "%d samples", frame)
	result.Notes.Chose("window", "%d to %d samples", slices.Min(windows), slices.Max(windows))
	return result, nil
}

// peakFrequency returns the strongest frequency of the whole signal, in cycles per sample.
func peakFrequency(channels []dsp.Standard) float64 {
	spectrum := dsp.NewPeriodogram(min(len(channels[0].Values), surveyFrame), 1)
	power := make([]float64, spectrum.Bins())
	for _, channel := range channels {
		floats.Add(power, spectrum.Welch(channel.Values))
	}
	return spectrum.Frequency(1 + floats.MaxIdx(power[1:]))
}

// halfPeriods returns each sample's window. The frequency is interpolated between the centres of frames.
func halfPeriods(ctx context.Context, channels []dsp.Standard, frame int) ([]int, error) {
	windows := make([]int, len(channels[0].Values))
	spectrum := dsp.NewPeriodogram(frame, padding)
	power := make([]float64, spectrum.Bins())
	done, previous := 0, 0.0
	advance := func(to int, frequency float64) {
		if done == 0 {
			previous = frequency
		}
		for i := done; i < to; i++ {
			local := previous + (frequency-previous)*float64(i-done)/float64(to-done)
			windows[i] = min(int(math.Round(0.5/local)), frame)
		}
		done, previous = to, frequency
	}
	for _, start := range spectrum.Starts(len(windows)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(power)
		for _, channel := range channels {
			spectrum.Add(power, channel.Values[start:])
		}
		advance(start+frame/2, spectrum.Frequency(1+floats.MaxIdx(power[1:])))
	}
	advance(len(windows), previous)
	return windows, nil
}
