package rhythm

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
)

const (
	bandsPerOctave = 8
	whitePower     = 0.625 // of unit white noise in a band, times the band's period
	// octaveCharge is the cost to the ridge of moving by an octave, in cycles of the whole signal's power.
	octaveCharge = 0.5
)

// ridge returns a phase that advances with the strongest narrow band at each time, among periods from shortest to
// longest (Carmona, Hwang and Torrésani 1997). It follows a frequency that changes within a cycle or two.
func ridge(channels []pyramid, shortest, longest float64) []float64 {
	const mostFrames = 512
	n := len(channels[0].values[0])
	hop := (n + mostFrames - 1) / mostFrames
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	defer w.restore(*w)
	var periods []float64
	var powers [][]float64
	for p := shortest; p <= longest || periods == nil; p *= math.Pow(2, 1.0/bandsPerOctave) {
		periods, powers = append(periods, p), append(powers, w.bandPower(channels, p, hop))
	}
	var speeds []float64
	for _, band := range strongestPath(periods, powers, float64(len(channels))/float64(hop)) {
		speeds = append(speeds, 1/periods[band])
	}
	phase := make([]float64, n)
	for i := range phase {
		phase[i] = dsp.Interpolate(speeds, (float64(i)-float64(hop-1)/2)/float64(hop))
	}
	return lock(channels, lock(channels, floats.CumSum(phase, phase)))
}

// bandPower returns the power near one period in each frame of hop samples, less what white noise would give.
func (s *workspace) bandPower(channels []pyramid, period float64, hop int) []float64 {
	frames := s.values.take((len(channels[0].values[0]) + hop - 1) / hop)
	defer s.restore(*s)
	level, gain := 0, 1.0
	for ; math.Ldexp(period, -level) >= 12; level++ {
		gain *= math.Pow(math.Cos(math.Ldexp(math.Pi/period, level)), 4) // of the binomial window
	}
	group := max(hop>>level, 1) // samples of the level that are summed before smoothing
	count := (len(channels[0].values[level]) + group - 1) / group
	power, sums := s.values.take(count), s.waves.take(count)
	step, kept := turn(-math.Ldexp(1/period, level)), math.Exp(-2*float64(group<<level)/period)
	for _, p := range channels {
		wave, values := complex(1/(gain*float64(group)), 0), p.values[level]
		for k := range sums {
			var sum complex128
			for _, v := range values[k*group : min((k+1)*group, len(values))] {
				sum += complex(real(wave)*float64(v), imag(wave)*float64(v))
				wave *= step
			}
			sums[k] = sum
		}
		blur(sums, kept)
		for k, z := range sums {
			power[k] += 2 * (real(z)*real(z) + imag(z)*imag(z))
		}
	}
	// Near the ends part of the window is empty, which would count against long periods.
	for k := range sums {
		sums[k] = 1
	}
	blur(sums, kept)
	for k, filled := range sums {
		power[k] = power[k]/real(filled) - float64(len(channels))*whitePower/period
	}
	for f := range frames {
		frames[f] = dsp.Interpolate(power, (float64(f)+0.5)*float64(hop)/float64(group<<level)-0.5)
	}
	return frames
}

// blur smooths values by two exponential averages in each direction. Each value keeps its decay, or the last one, of its
// neighbour.
func blur(values []complex128, decays ...float64) {
	for _, step := range []int{1, -1} {
		var once, twice complex128
		for i := (len(values) - 1) * (1 - step) / 2; 0 <= i && i < len(values); i += step {
			kept := decays[min(i, len(decays)-1)]
			once = times(once, kept) + times(values[i], 1-kept)
			twice = times(twice, kept) + times(once, 1-kept)
			values[i] = twice
		}
	}
}

func times(z complex128, x float64) complex128 { return complex(real(z)*x, imag(z)*x) }

// strongestPath returns each frame's band. A move costs in proportion to its size, so the best predecessor of every
// band is found in one sweep up and one down. The unit is the signal's power per sample, in frames.
func strongestPath(periods []float64, powers [][]float64, unit float64) []int {
	bands, frames := len(periods), len(powers[0])
	// A byte numbers the bands of 32 octaves.
	total, origins := make([]float64, bands), make([]uint8, frames*bands)
	for k := range total {
		total[k] = floats.Sum(powers[k])
	}
	toll := octaveCharge / bandsPerOctave * periods[floats.MaxIdx(total)] * unit
	clear(total)
	for f := range frames {
		origin := origins[f*bands : (f+1)*bands]
		for k := range origin {
			origin[k] = uint8(k)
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
		path[f], band = band, int(origins[f*bands+band])
	}
	return path
}

// lock locks a phase whose speed is roughly right on to the band round that speed.
func lock(channels []pyramid, phase []float64) []float64 {
	const memory = 0.4 // of each exponential average, in turns
	n := len(phase)
	waves, decays := make([]complex128, n), make([]float64, n)
	for i := range n {
		waves[i], decays[i] = turn(-phase[i]), math.Exp((phase[max(i, 1)-1]-phase[max(i, 1)])/memory)
	}
	sum, band := make([]complex128, n), make([]complex128, n)
	for _, p := range channels {
		for i, wave := range waves {
			band[i] = wave * complex(float64(p.values[0][i]), 0)
		}
		blur(band, decays...)
		// Each channel is turned to agree with those before it, and weighted by its strength in the band.
		agreement := cmplx.Rect(cmplxs.Norm(band, 2), cmplx.Phase(cmplxs.Dot(band, sum)))
		cmplxs.AddScaled(sum, agreement, band)
	}
	locked := make([]float64, n)
	for i, z := range sum {
		locked[i] = cmplx.Phase(z) / (2 * math.Pi)
	}
	dsp.Unwrap(locked)
	floats.Add(locked, phase)
	return locked
}

// turn returns the unit vector at an angle in turns.
func turn(angle float64) complex128 { return cmplx.Rect(1, 2*math.Pi*angle) }
