package rhythm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
)

// band names a view of the signal, relative to the length of a cycle.
type band int

const (
	fundamental band = iota // the first harmonic
	overtones               // about the second to the fifth
	edges                   // what is sharper still
	bursts                  // the size of the edges, whatever their sign
	roughness               // the size of the detail that the clock's points are too far apart to show
	broad                   // the fundamental, its overtones and the edges
	tone                    // a third of an octave round the first harmonic
	bandCount
)

// view is one band of each channel, at the points of a clock.
type view [][]float64

// reading is the signal as a clock sees it.
type reading struct {
	clock
	*workspace
	views    [bandCount]view
	baseline view      // what is slower than the cycle
	detail   view      // the power of what is faster than the edges
	sizes    []float64 // of each channel's broad band: its root mean square in each cycle, summed over the points
}

func newReading(w *workspace, channels []pyramid, c clock) *reading {
	// The bands part at these widths of smoothing, in cycles.
	const sharp, middle, slow = 1.0 / 24, 1.0 / 8, 0.4
	r := &reading{clock: c, workspace: w}
	fresh := func() []float64 { return w.values.take(len(c.times)) }
	smooth := func(values []float64, cycles float64) []float64 {
		return dsp.SmoothTo(fresh(), values, cycles*c.points)
	}
	less := func(a, b []float64) []float64 { return floats.SubTo(fresh(), a, b) }
	envelope := func(sizes []float64) []float64 { return less(smooth(sizes, sharp), smooth(sizes, slow)) }
	for _, p := range channels {
		all, detail := read(fresh(), p.values, c), read(fresh(), p.detail, c)
		blunt, round, baseline := smooth(all, sharp), smooth(all, middle), smooth(all, slow)
		var bands [bandCount][]float64
		bands[fundamental], bands[overtones], bands[edges] = less(round, baseline), less(blunt, round), less(all, blunt)
		bands[broad] = less(all, baseline)
		bands[tone] = r.narrowBand(bands[fundamental])
		sizes := fresh()
		for k, v := range bands[edges] {
			sizes[k] = math.Abs(v)
		}
		bands[bursts] = envelope(sizes)
		for k, power := range detail {
			sizes[k] = math.Sqrt(power)
		}
		bands[roughness] = envelope(sizes)
		for b, values := range bands {
			r.views[b] = append(r.views[b], values)
		}
		size := silence
		for part := range slices.Chunk(bands[broad], int(c.points)) {
			size += math.Sqrt(floats.Dot(part, part) * float64(len(part)))
		}
		r.baseline, r.detail, r.sizes = append(r.baseline, baseline), append(r.detail, detail), append(r.sizes, size)
	}
	return r
}

// narrowBand returns what stays in step with the clock over a few cycles.
func (r *reading) narrowBand(values []float64) []float64 {
	narrow := r.values.take(len(values))
	defer r.restore(*r.workspace)
	band, step, wave := r.waves.take(len(values)), turn(1/r.points), complex(1, 0)
	for k, v := range values {
		band[k] = complex(v*real(wave), -v*imag(wave))
		wave *= step
	}
	const memory = 0.8 // of each exponential average, in cycles
	blur(band, math.Exp(-1/(memory*r.points)))
	wave = 2
	for k, z := range band {
		narrow[k] = real(z * wave)
		wave *= step
	}
	return narrow
}

// silence is the size, in a standardised channel, below which only rounding is left.
const silence = 1e-9
