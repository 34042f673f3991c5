package dsp

import (
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Periodogram transforms frames of one length. It is not safe for concurrent use.
type Periodogram struct {
	taper    []float64
	fft      *fourier.FFT
	padded   []float64
	spectrum []complex128
}

// NewPeriodogram returns a periodogram for frames of the given length, padded to a power of two of at least padding times
// that length.
func NewPeriodogram(frame, padding int) *Periodogram {
	size := 1 << bits.Len(uint(max(frame*padding-1, 1)))
	taper := window.NewValues(window.Hann, frame+2)[1 : frame+1] // without the zeros at its ends
	floats.Scale(1/floats.Norm(taper, 2), taper)
	return &Periodogram{taper, fourier.NewFFT(size), make([]float64, size), make([]complex128, size/2+1)}
}

// Bins returns the number of frequencies, which run from 0 to half the sampling rate.
func (p *Periodogram) Bins() int { return len(p.spectrum) }

// Frequency returns the frequency of a bin, in cycles per sample.
func (p *Periodogram) Frequency(bin int) float64 { return p.fft.Freq(bin) }

// Add adds to power that of the frame that starts values, less its mean and under a Hann window. White noise
// gives its variance in each bin, on average.
func (p *Periodogram) Add(power, values []float64) {
	mean := stat.Mean(values[:len(p.taper)], nil)
	for i, weight := range p.taper {
		p.padded[i] = weight * (values[i] - mean)
	}
	for bin, z := range p.fft.Coefficients(p.spectrum, p.padded) {
		power[bin] += real(z)*real(z) + imag(z)*imag(z)
	}
}

// Welch returns the mean power of frames that cover values and overlap by at least three quarters.
func (p *Periodogram) Welch(values []float64) []float64 {
	power := make([]float64, p.Bins())
	starts := p.Starts(len(values))
	for _, start := range starts {
		p.Add(power, values[start:])
	}
	floats.Scale(1/float64(len(starts)), power)
	return power
}

// Starts returns where frames start so as to cover n samples evenly and overlap by at least three quarters.
func (p *Periodogram) Starts(n int) []int {
	hop, last := max(len(p.taper)/4, 1), n-len(p.taper)
	starts := make([]int, 1+(last+hop-1)/hop)
	for i := 1; i < len(starts); i++ {
		starts[i] = i * last / (len(starts) - 1)
	}
	return starts
}
