package rough

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

const (
	bandsPerOctave = 8
	shortestBand   = 3.0   // the period of the highest band, in samples
	whitePower     = 0.625 // of unit white noise in a band, times the band's period
	// octaveCharge is the cost to the ridge of moving by an octave, in cycles of the whole signal's power.
	octaveCharge = 0.5
)

// Ridge returns a phase that advances with the strongest narrow band of x at each time, among periods from shortest
// to longest. It follows a frequency that changes within a cycle or two.
func Ridge(x signal.Signal, shortest, longest float64) []float64 {
	const mostFrames = 4096
	n := x.Len()
	hop := max(int(shortest/2), n/mostFrames, 1)
	var periods []float64
	var powers [][]float64
	for p := max(shortest, shortestBand); p <= longest || periods == nil; p *= math.Pow(2, 1.0/bandsPerOctave) {
		periods, powers = append(periods, p), append(powers, bandPower(x, p, hop))
	}
	var speeds []float64
	for _, band := range strongestPath(periods, powers, float64(x.Dim())/float64(hop)) {
		speeds = append(speeds, 1/periods[band])
	}
	phase := interpolate(speeds, float64(hop-1)/2, float64(hop), n)
	return floats.CumSum(phase, phase)
}

// bandPower returns the power near one period in each frame of hop samples, less what white noise would give.
func bandPower(x signal.Signal, period float64, hop int) []float64 {
	power, frames := make([]float64, (x.Len()+hop-1)/hop), make([]complex128, (x.Len()+hop-1)/hop)
	step, kept := turn(-1/period), math.Exp(-2*float64(hop)/period)
	decay := func(int) float64 { return kept }
	for c := range x.Dim() {
		clear(frames)
		wave := complex(1/float64(hop), 0)
		for f := range frames {
			for i := f * hop; i < min((f+1)*hop, x.Len()); i++ {
				frames[f] += wave * complex(x.Values[i*x.Dim()+c], 0)
				wave *= step
			}
		}
		blur(frames, decay)
		for f, z := range frames {
			power[f] += 2 * (real(z)*real(z) + imag(z)*imag(z))
		}
	}
	// Near the ends part of the window is empty, which would count against long periods.
	for f := range frames {
		frames[f] = 1
	}
	blur(frames, decay)
	for f, filled := range frames {
		power[f] = power[f]/real(filled) - float64(x.Dim())*whitePower/period
	}
	return power
}

// blur smooths values by two exponential averages in each direction. Value i keeps decay(i) of its neighbour.
func blur(values []complex128, decay func(i int) float64) {
	for range 2 {
		var sum complex128
		for i, z := range values {
			sum = z + (sum-z)*complex(decay(i), 0)
			values[i] = sum
		}
		sum = 0
		for i := len(values) - 1; i >= 0; i-- {
			sum = values[i] + (sum-values[i])*complex(decay(i), 0)
			values[i] = sum
		}
	}
}

// strongestPath returns each frame's band. A move costs in proportion to its size, so the best predecessor of every
// band is found in one sweep up and one down. The unit is the signal's power per sample, in frames.
func strongestPath(periods []float64, powers [][]float64, unit float64) []int {
	bands, frames := len(periods), len(powers[0])
	total, origins := make([]float64, bands), make([]int, frames*bands)
	for k := range total {
		total[k] = floats.Sum(powers[k])
	}
	toll := octaveCharge / bandsPerOctave * periods[floats.MaxIdx(total)] * unit
	clear(total)
	for f := range frames {
		origin := origins[f*bands : (f+1)*bands]
		for k := range origin {
			origin[k] = k
			if k > 0 && total[k-1]-toll > total[k] {
				total[k], origin[k] = total[k-1]-toll, origin[k-1]
			}
		}
		for k := bands - 1; k > 0; k-- {
			if total[k]-toll > total[k-1] {
				total[k-1], origin[k-1] = total[k]-toll, origin[k]
			}
		}
		for k := range total {
			total[k] += powers[k][f]
		}
	}
	path, band := make([]int, frames), floats.MaxIdx(total)
	for f := frames - 1; f >= 0; f-- {
		path[f], band = band, origins[f*bands+band]
	}
	return path
}

// NarrowBand locks a phase whose speed is roughly right on to the band of x round that speed.
func NarrowBand(x signal.Signal, phase []float64) []float64 {
	const memory = 0.4 // of each exponential average, in turns
	n := x.Len()
	waves, decays := make([]complex128, n), make([]float64, n)
	for i := range n {
		waves[i], decays[i] = turn(-phase[i]), math.Exp((phase[max(i, 1)-1]-phase[max(i, 1)])/memory)
	}
	sum, band := make([]complex128, n), make([]complex128, n)
	for c := range x.Dim() {
		for i, wave := range waves {
			band[i] = wave * complex(x.At(i)[c], 0)
		}
		blur(band, func(i int) float64 { return decays[i] })
		// Each channel is turned to agree with those before it, and weighted by its strength in the band.
		agreement := cmplx.Rect(cmplxs.Norm(band, 2), cmplx.Phase(cmplxs.Dot(band, sum)))
		cmplxs.AddScaled(sum, agreement, band)
	}
	locked := make([]float64, n)
	for i, z := range sum {
		locked[i] = cmplx.Phase(z) / (2 * math.Pi)
	}
	unwrap(locked)
	floats.Add(locked, phase)
	return locked
}
