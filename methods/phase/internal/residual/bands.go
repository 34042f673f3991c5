package residual

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// spectrum is the Fourier transform of one whole channel, mirrored at its ends.
type spectrum struct {
	n    int
	fft  *fourier.FFT
	bins []complex128
}

// transform leaves room for a filter that reaches so many samples either way.
func transform(x []float64, reach float64) spectrum {
	n := len(x)
	pad := min(int(reach), n)
	size := 1 << bits.Len(uint(n+2*pad-1))
	padded := make([]float64, size)
	copy(padded, x)
	mirrored := func(distance int) int { return min(distance%(2*n), 2*n-1-distance%(2*n)) }
	for j, gap := 0, size-n; j < gap; j++ { // the end fades into the start, in the middle of the gap
		along := min(max(2*(float64(j)+0.5)/float64(gap)-0.5, 0), 1)
		start := along * along * (3 - 2*along)
		padded[n+j] = (1-start)*x[n-1-mirrored(j)] + start*x[mirrored(gap-1-j)]
	}
	s := spectrum{n: n, fft: fourier.NewFFT(size)}
	s.bins = s.fft.Coefficients(nil, padded)
	return s
}

// empty returns the spectrum of a silent channel of the same length.
func (s spectrum) empty() spectrum { return spectrum{s.n, s.fft, make([]complex128, len(s.bins))} }

// sequence is the inverse of transform.
func (s spectrum) sequence() []float64 {
	x := s.fft.Sequence(nil, s.bins)[:s.n]
	floats.Scale(1/float64(s.fft.Len()), x)
	return x
}

// band is the complex envelope of the frequencies within an octave of a centre, under a cosine. The squares of such
// windows add up to 1, so the bands add up to the signal (Meyer 1992).
type band struct {
	envelope []complex128 // all round the padded channel
	n, size  int          // of the channel, without and with its padding
	step     float64      // samples between its values
	first    int          // the lowest bin
	window   []float64
	white    float64 // the power that white noise of variance 1 gives
	width    float64 // the share of white noise that it holds
	worth    float64 // of each value, in independent ones
}

func (s spectrum) band(centre float64) band {
	size := float64(s.fft.Len())
	b := band{n: s.n, size: s.fft.Len(), first: int(centre*size/2) + 1}
	b.window = make([]float64, max(min(int(2*centre*size)+1, len(s.bins))-b.first, 0))
	b.envelope = make([]complex128, 1<<bits.Len(uint(len(b.window)+1)))
	second, fourth := 0.0, 0.0
	for k := range b.window {
		w := math.Cos(math.Pi / 2 * math.Log2(float64(b.first+k)/size/centre))
		b.window[k], b.envelope[k], second, fourth = w, s.bins[b.first+k]*complex(w, 0), second+w*w, fourth+w*w*w*w
	}
	count := float64(len(b.envelope))
	b.step, b.white, b.width, b.worth = size/count, second*size, 2*second/size, second*second/fourth/count
	fourier.SequenceRadix2(b.envelope)
	return b
}

// powers returns the power through time, on a scale on which white noise gives its variance.
func (b band) powers() []float64 {
	powers := make([]float64, len(b.envelope))
	for j, z := range b.envelope {
		powers[j] = power(z) / b.white
	}
	return powers
}

// inside returns the number of values that lie within the channel.
func (b band) inside() int { return int(float64(b.n-1)/b.step) + 1 }

// sample returns the sample of the channel that a value stands for, also in the padding.
func (b band) sample(j int) int {
	switch i := int(float64(j) * b.step); {
	case i < b.n:
		return i
	case 2*i < b.size+b.n:
		return max(2*b.n-1-i, 0)
	default:
		return min(b.size-1-i, b.n-1)
	}
}

// add uses up the band's envelope.
func (s spectrum) add(b band) {
	fourier.CoefficientsRadix2(b.envelope)
	for k, w := range b.window {
		s.bins[b.first+k] += b.envelope[k] * complex(w/float64(len(b.envelope)), 0)
	}
}
