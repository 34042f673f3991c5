package rhythm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
)

// window writes to dst the values round a position, which may lie between two points. It is zero beyond the ends.
func window(dst, values []float64, centre float64) {
	whole := math.Floor(centre)
	first, part := int(whole)-len(dst)/2, centre-whole
	if first < 0 || first+len(dst) >= len(values) {
		clear(dst)
		from, to := max(-first, 0), min(len(values)-1-first, len(dst))
		if from >= to {
			return
		}
		dst, first = dst[from:to], first+from
	}
	dsp.Combine(dst, []float64{1 - part, part}, values[first:], 1)
}

// windows holds the stretches of one channel round some positions.
type windows struct {
	size           int
	values         []float64
	powers, scales []float64 // for each: its mean square, and the inverse of its length
}

func (s *workspace) cutWindows(values, centres []float64, reach int) windows {
	w := windows{size: 2*reach + 1, powers: s.values.take(len(centres)), scales: s.values.take(len(centres))}
	w.values = s.values.take(w.size * len(centres))
	for k, centre := range centres {
		window(w.at(k), values, centre)
	}
	for k := range centres {
		length := math.Sqrt(floats.Dot(w.at(k), w.at(k))) + silence
		w.powers[k], w.scales[k] = length*length/float64(w.size), 1/length
	}
	return w
}

func (w *windows) at(k int) []float64 { return w.values[k*w.size : (k+1)*w.size] }

// likeness returns the correlation of two windows.
func (w *windows) likeness(j, k int) float64 {
	return floats.Dot(w.at(j), w.at(k)) * w.scales[j] * w.scales[k]
}
