package cycle

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	bins      = 64 // of phase in a turn, and so the offsets that alignment tries
	frameBins = 16 // share one offset
	mostSlip  = 7  // bins by which the offset may change from one frame to the next

	slipCharge = 0.25 // times the square of a change, in -2 log likelihood: the speed is good to about an eighth
	// Residuals of real signals are far from independent, so a cycle counts as at most this many samples.
	evidencePerCycle = 24
)

// Align corrects a phase whose speed is roughly right but which may drift by any number of turns. It slides each
// quarter of a cycle along a template, first that of a typical pair of cycles and then the mean cycle, and finds
// the best path of offsets by dynamic programming. Unlike a Gauss-Newton step, this has no local minima.
func (m *Model) Align(ctx context.Context) error {
	for pass := range 2 {
		b := m.bin()
		shape := b.typicalCycle()
		if pass > 0 {
			for c, t := range m.Templates {
				for k := range bins {
					shape[c][k], _ = t.At((float64(k) + 0.5) / bins)
				}
			}
		}
		precision := make([]float64, len(m.x))
		for c, variance := range m.variance {
			// No channel may be so sure of itself that the charge for slipping counts for nothing.
			precision[c] = min(1, evidencePerCycle/m.Period()) / max(variance, 0.05)
		}
		offsets, err := b.bestOffsets(ctx, shape, precision)
		if err != nil {
			return err
		}
		for i, phase := range m.Phase {
			position := min(max((phase-b.origin)*bins/frameBins-0.5, 0), float64(len(offsets)-1))
			f := min(int(position), len(offsets)-2)
			m.Phase[i] += (offsets[f] + (position-float64(f))*(offsets[f+1]-offsets[f])) / bins
		}
		m.restart()
	}
	return nil
}

// binned reads the channels by bins of unwrapped phase.
type binned struct {
	*Model
	origin float64 // the whole turn at which bin 0 starts
	starts []int   // the first sample of each frame, and then the number of samples
}

func (m *Model) bin() binned {
	b := binned{Model: m, origin: math.Floor(m.Phase[0])}
	for i, phase := range m.Phase {
		for frame := int((phase - b.origin) * bins / frameBins); len(b.starts) <= frame; {
			b.starts = append(b.starts, i)
		}
	}
	b.starts = append(b.starts, len(m.Phase), len(m.Phase)) // an empty frame at the end makes at least two
	return b
}

// resample writes one turn of each channel to dst, and reports whether the signal covers all of it.
func (b binned) resample(dst [][bins]float64, start float64, from *int) bool {
	n := len(b.Phase)
	for k := range bins {
		low, high := start+float64(k)/bins, start+float64(k+1)/bins
		for *from < n && b.Phase[*from] < low {
			*from++
		}
		to := *from + 1
		for to < n && b.Phase[to] < high {
			to++
		}
		if to > n {
			return false
		}
		bin, _ := locate(low+0.5/bins, bins)
		for c, level := range b.level {
			dst[c][bin] = floats.Sum(level[*from:to]) / float64(to-*from)
		}
	}
	return true
}

// typicalCycle returns the mean of the two successive cycles that have the most in common and the least apart.
func (b binned) typicalCycle() [][bins]float64 {
	d := len(b.level)
	best, last, next := make([][bins]float64, d), make([][bins]float64, d), make([][bins]float64, d)
	most, from := math.Inf(-1), 0
	start := math.Ceil(b.Phase[0]*bins) / bins
	b.resample(last, start, &from)
	for start++; b.resample(next, start, &from); start++ {
		common, energy := 0.0, 0.0
		for c := range d {
			common += floats.Dot(last[c][:], next[c][:])
			energy += (floats.Dot(last[c][:], last[c][:]) + floats.Dot(next[c][:], next[c][:])) / 2
		}
		// The constant keeps a quiet stretch from winning.
		if likeness := common / (energy + 0.1*float64(bins*d)); likeness > most {
			most = likeness
			for c := range d {
				floats.AddTo(best[c][:], last[c][:], next[c][:])
				floats.Scale(0.5, best[c][:])
			}
		}
		last, next = next, last
	}
	return best
}

// bestOffsets returns each frame's offset in bins, unwrapped.
func (b binned) bestOffsets(ctx context.Context, shape [][bins]float64, precision []float64) ([]float64, error) {
	// Two turns of each table spare the inner loops a wrap.
	squares, doubled := make([]float64, 2*bins), make([][]float64, len(shape))
	for c := range shape {
		doubled[c] = append(shape[c][:], shape[c][:]...)
		for k, v := range doubled[c] {
			squares[k] += precision[c] * v * v
		}
	}
	frames := len(b.starts) - 1
	slips := make([][bins]int8, frames)
	var total [bins]float64
	for f := range frames {
		if f%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		slip(&total, &slips[f])
		for from, end := b.starts[f], b.starts[f+1]; from < end; {
			bin, _ := locate(b.Phase[from], bins)
			to := from + 1
			for to < end && math.Floor(b.Phase[to]*bins) == math.Floor(b.Phase[from]*bins) {
				to++
			}
			floats.AddScaled(total[:], float64(to-from), squares[bin:bin+bins])
			for c, level := range b.level {
				floats.AddScaled(total[:], -2*precision[c]*floats.Sum(level[from:to]), doubled[c][bin:bin+bins])
			}
			from = to
		}
	}
	offsets := make([]float64, frames)
	offset := floats.MinIdx(total[:])
	for f := frames - 1; f >= 0; f-- {
		offsets[f] = float64(offset)
		offset -= int(slips[f][offset&(bins-1)])
	}
	return offsets, nil
}

// slip replaces each offset's cost by that of the cheapest way to reach it, and records the change taken.
func slip(total *[bins]float64, slips *[bins]int8) {
	before := *total
	for change := -mostSlip; change <= mostSlip; change++ {
		charge := slipCharge * float64(change*change)
		for k := range total {
			if cost := before[(k-change)&(bins-1)] + charge; cost < total[k] {
				total[k], slips[k] = cost, int8(change)
			}
		}
	}
}
