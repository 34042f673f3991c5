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
		bands[tone] = c.narrowBand(fresh(), bands[fundamental])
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

// narrowBand writes to narrow what stays in step with the clock over a few cycles.
func (c clock) narrowBand(narrow, values []float64) []float64 {
	band, step, wave := make([]complex128, len(values)), turn(1/c.points), complex(1, 0)
	for k, v := range values {
		band[k] = complex(v*real(wave), -v*imag(wave))
		wave *= step
	}
	const memory = 0.8 // of each exponential average, in cycles
	kept := math.Exp(-1 / (memory * c.points))
	blur(band, func(int) float64 { return kept })
	wave = 2
	for k, z := range band {
		narrow[k] = real(z * wave)
		wave *= step
	}
	return narrow
}

// window writes to dst the values round a position, which may lie between two points. It is zero beyond the ends.
func window(dst, values []float64, centre float64) {
	whole := math.Floor(centre)
	first, part := int(whole)-len(dst)/2, centre-whole
	from, to := min(max(-first, 0), len(dst)), max(min(len(values)-1-first, len(dst)), 0)
	clear(dst[:from])
	clear(dst[max(to, from):])
	if from < to {
		dst, before, after := dst[from:to], values[first+from:first+to], values[first+from+1:first+to+1]
		for j := range dst {
			dst[j] = before[j] + part*(after[j]-before[j])
		}
	}
}

// windows holds the stretches of one channel round some positions, each scaled to length 1.
type windows struct {
	size   int
	values []float64
	norms  []float64
}

// silence is the size, in a standardised channel, below which only rounding is left.
const silence = 1e-9

func (s *workspace) cutWindows(values, centres []float64, reach int) windows {
	w := windows{size: 2*reach + 1, norms: s.values.take(len(centres))}
	w.values = s.values.take(w.size * len(centres))
	for k, centre := range centres {
		row := w.at(k)
		window(row, values, centre)
		w.norms[k] = math.Sqrt(floats.Dot(row, row)) + silence
		floats.Scale(1/w.norms[k], row)
	}
	return w
}

func (w windows) at(k int) []float64 { return w.values[k*w.size : (k+1)*w.size] }

// likeness returns the correlation of two windows.
func (w windows) likeness(j, k int) float64 { return floats.Dot(w.at(j), w.at(k)) }
