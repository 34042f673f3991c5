package residual

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
)

// overlap is the number of frames that cover each sample.
const overlap = 4

// frames is a short-time Fourier transform under which unit white noise has unit power in every cell.
type frames struct {
	n, length, hop int
	count, bins    int
	taper          []float64
	fft            *fourier.FFT
}

// spectra holds the cells of each channel, frame by frame.
type spectra [][]complex128

// newFrames returns the transform of n samples whose frames are the power of two nearest to length.
func newFrames(n int, length float64) frames {
	size := 1 << int(math.Round(math.Log2(max(min(length, float64(n)/2), overlap))))
	f := frames{n: n, length: size, hop: size / overlap, bins: size/2 + 1}
	f.taper, f.fft = dsp.Taper(size), fourier.NewFFT(size)
	f.count = (n-1)/f.hop + overlap
	floats.Scale(math.Sqrt(2/float64(size)), f.taper)
	return f
}

// start returns the first sample of frame t, which is negative for the first few.
func (f frames) start(t int) int { return (t + 1 - overlap) * f.hop }

// byPhase divides the frames into groups by the phase at their middles. The phase of one group may be nil.
func (f frames) byPhase(phase []float64, groups int) [][]int {
	members := make([][]int, groups)
	for t := range f.count {
		g := 0
		if groups > 1 {
			turns := phase[min(max(f.start(t)+f.length/2, 0), f.n-1)]
			g = min(int((turns-math.Floor(turns))*float64(groups)), groups-1)
		}
		members[g] = append(members[g], t)
	}
	return members
}

// analyse transforms channels, mirrored at their ends.
func (f frames) analyse(channels [][]float64) spectra {
	s, frame := make(spectra, len(channels)), make([]float64, f.length)
	for c, x := range channels {
		s[c] = make([]complex128, f.count*f.bins)
		for t := range f.count {
			for j, w := range f.taper {
				i := f.start(t) + j
				if i < 0 {
					i = -1 - i
				} else if i >= f.n {
					i = 2*f.n - 1 - i
				}
				frame[j] = w * x[i]
			}
			f.fft.Coefficients(s[c][t*f.bins:(t+1)*f.bins], frame)
		}
	}
	return s
}

// synthesise is the inverse of analyse.
func (f frames) synthesise(s spectra) [][]float64 {
	channels, frame := make([][]float64, len(s)), make([]float64, f.length)
	for c, cells := range s {
		x := make([]float64, f.n)
		for t := range f.count {
			f.fft.Sequence(frame, cells[t*f.bins:(t+1)*f.bins])
			start := f.start(t)
			for j := max(-start, 0); j < min(f.length, f.n-start); j++ {
				x[start+j] += frame[j] * f.taper[j] / overlap
			}
		}
		channels[c] = x
	}
	return channels
}

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
