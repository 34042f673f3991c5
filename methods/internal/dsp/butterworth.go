package dsp

import (
	"math"
	"slices"
)

// Lowpass writes to out what a Butterworth filter leaves of y, run forwards and backwards. The cut-off is in cycles per
// sample. The ends are extended by linear prediction: the usual reflection would keep the noise of the end samples.
func Lowpass(out, y []float64, cutoff float64, order int) {
	// The slowest pole lies near the cut-off or, for a high cut-off, near its mirror image.
	settling := int(float64(order+1) / min(cutoff, 0.5-cutoff))
	padded := extend(y, settling, cutoff)
	sections := butterworth(cutoff, order)
	for range 2 {
		for _, s := range sections {
			s.filter(padded)
		}
		slices.Reverse(padded)
	}
	copy(out, padded[settling:])
}

// section is the filter (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²).
type section struct{ b0, b1, b2, a1, a2 float64 }

// butterworth designs the filter by the bilinear transform.
func butterworth(cutoff float64, order int) []section {
	k := math.Tan(math.Pi * cutoff)
	var sections []section
	for pair := range order / 2 {
		damping := 2 * math.Sin(math.Pi*float64(2*pair+1)/float64(2*order))
		a0 := 1 + damping*k + k*k
		b := k * k / a0
		sections = append(sections, section{b, 2 * b, b, 2 * (k*k - 1) / a0, (1 - damping*k + k*k) / a0})
	}
	if order%2 == 1 {
		sections = append(sections, section{b0: k / (1 + k), b1: k / (1 + k), a1: (k - 1) / (1 + k)})
	}
	return sections
}

// filter works in place, as if the first value had always held.
func (s section) filter(values []float64) {
	origin := values[0]
	var near, far float64
	for i, v := range values {
		v -= origin
		out := s.b0*v + near
		near, far = s.b1*v-s.a1*out+far, s.b2*v-s.a2*out
		values[i] = origin + out
	}
}
