// Package hum finds mains hum in a channel: a narrow line in its spectrum that is no harmonic of its cycle, and that
// line's own harmonics. It follows their amplitudes and phases through time, so a notch costs the signal next to nothing.
package hum

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
)

const (
	harmonics = 12 // of the mains, or of a line that was found
	// A line is so many times as strong as all within so many harmonics of the cycle from it, but for its own main lobe.
	overNeighbours, neighbours, lobe = 5, 2.5, 3
	mainsTolerance                   = 0.006 // grids keep to 0.4%
	mostLines                        = 3     // that are no harmonics of each other
)

var mains = []float64{50, 60} // Hz

// Channel is what is known of a channel besides its values.
type Channel struct {
	Rate  float64   // 0 if it is unknown
	Phase []float64 // of the cycle, in turns; nil if there is none
}

// Hum is what was found.
type Hum struct {
	Values    []float64 // nil if there is none
	Frequency float64   // of its strongest line as it was sampled, in cycles per sample
}

// Find returns the hum in x.
func (c Channel) Find(x []float64) (h Hum) {
	rest := x
	for range mostLines {
		s := c.spectrumOf(rest)
		frequency, found := c.strongestLine(s, rest)
		if !found {
			break
		}
		if h.Values == nil {
			h, rest = Hum{make([]float64, len(x)), frequency}, slices.Clone(x)
		}
		carrier := s.lock(rest, frequency)
		for k := 1.0; k <= harmonics; k++ {
			if k > 1 && !s.shows(rest, carrier, k, c.cycleFrequency()) {
				continue
			}
			tone := s.fit(rest, carrier, k)
			floats.Sub(rest, tone)
			floats.Add(h.Values, tone)
		}
	}
	return h
}

// cycleFrequency is the mean one, in cycles per sample, or 0.
func (c Channel) cycleFrequency() float64 {
	if c.Phase == nil {
		return 0
	}
	return (c.Phase[len(c.Phase)-1] - c.Phase[0]) / float64(len(c.Phase)-1)
}

// spectrum is the mean power of a channel's frames.
type spectrum struct {
	power []float64
	frame int
}

// spectrumOf takes frames that resolve the harmonics of the cycle, and those of the mains.
func (c Channel) spectrumOf(x []float64) spectrum {
	const cycles, seconds, withoutEither, fewestFrames = 8, 0.5, 1024, 2
	length := seconds * c.Rate
	if f := c.cycleFrequency(); f > 0 {
		length = max(length, cycles/f)
	} else {
		length = max(length, withoutEither)
	}
	frame := 1 << int(min(math.Ceil(math.Log2(length)), math.Log2(float64(len(x))/fewestFrames)))
	return spectrum{dsp.NewPeriodogram(frame, 1).Welch(x), frame}
}

// beside returns the power of the bins on either side of one, from near to far.
func (s spectrum) beside(bin, near, far int) []float64 {
	part := func(from, to int) []float64 {
		return s.power[min(max(from, 0), len(s.power)):min(max(to, 0), len(s.power))]
	}
	return slices.Concat(part(bin-far, bin-near+1), part(bin+near, bin+far+1))
}

func (s spectrum) bin(frequency float64) int {
	return int(math.Round(alias(frequency) * float64(s.frame)))
}

// level returns the usual power near a frequency.
func (s spectrum) level(frequency float64) float64 {
	const reach, least = 4 * lobe, 1e-12
	return max(dsp.Median(s.beside(s.bin(frequency), lobe, reach)), least)
}

// alias returns the frequency at which another is seen, in cycles per sample.
func alias(frequency float64) float64 { return math.Abs(math.Remainder(frequency, 1)) }

func (c Channel) strongestLine(s spectrum, x []float64) (frequency float64, found bool) {
	const negligible = 1e-7 // of a standardised channel's variance
	cycle, strongest := c.cycleFrequency()*float64(s.frame), negligible*float64(s.frame)
	last := len(s.power) - 1
	for bin := 2 * lobe; bin <= last; bin++ {
		before, top, after := s.power[bin-1], s.power[bin], s.power[last-max(last-bin-1, bin+1-last)]
		if top <= strongest || top <= before || top < after {
			continue
		}
		reach := max(int(min(neighbours*cycle, 0.6*float64(bin))), 4*lobe)
		if top < overNeighbours*floats.Max(s.beside(bin, lobe, min(reach, bin-lobe))) {
			continue
		}
		// The top of a parabola through the logarithms (Smith and Serra 1987).
		a, b := math.Log(top/max(before, top*1e-9)), math.Log(top/max(after, top*1e-9))
		if f := (float64(bin) + (a-b)/(a+b)/2) / float64(s.frame); c.isHum(x, f, 0.5/float64(s.frame)) {
			frequency, strongest, found = f, top, true
		}
	}
	return frequency, found
}

// isHum tells a line that is known to within some slack from one that belongs to the signal.
func (c Channel) isHum(x []float64, frequency, slack float64) bool {
	cycle := c.cycleFrequency()
	if c.mainsHarmonic(cycle, slack) == 1 && c.Rate > 2*slices.Max(mains) {
		return false // the hum is the rhythm
	}
	harmonic := c.mainsHarmonic(frequency, slack)
	unaliased := frequency*c.Rate > 0.9*slices.Min(mains)
	if harmonic == 1 && unaliased && frequency > neighbours*cycle {
		return true // the mains itself, even if the cycle happens to keep time with it
	}
	// A nearer line may well be a second rhythm. With neither a rate nor a cycle, a line may be all the signal that there is.
	const farAbove = 10 // harmonics
	eligible := cycle > 0 && frequency > farAbove*cycle
	if c.Rate > 0 {
		eligible = harmonic > 0 && (unaliased || frequency > neighbours*cycle)
	}
	return eligible && !c.isLocked(x, frequency)
}

// mainsHarmonic returns the lowest harmonic of the mains that is seen at a frequency, or 0.
func (c Channel) mainsHarmonic(frequency, slack float64) int {
	const sought = 5 // more would alias to every frequency; the higher ones are found from the lower
	for k := 1; k <= sought && c.Rate > 0; k++ {
		for _, hertz := range mains {
			if f := float64(k) * hertz / c.Rate; math.Abs(alias(f)-frequency) <= mainsTolerance*f+slack {
				return k
			}
		}
	}
	return 0
}

// isLocked reports whether a harmonic of the cycle explains a line about as well as a steady tone does.
func (c Channel) isLocked(x []float64, frequency float64) bool {
	const nearly, block = 0.7, 16 // in amplitude; in cycles, over which a tone keeps its phase
	if c.Phase == nil {
		return false
	}
	k := math.Round(frequency / c.cycleFrequency())
	if k == 0 {
		return false
	}
	x = highPass(x, frequency)
	steady, locked := 0.0, complex(0, 0)
	for from, size := 0, int(block/c.cycleFrequency())+1; from < len(x); from += size {
		var sum complex128
		for i := from; i < min(from+size, len(x)); i++ {
			sum += cmplx.Rect(x[i], -2*math.Pi*frequency*float64(i))
			locked += cmplx.Rect(x[i], -2*math.Pi*k*c.Phase[i])
		}
		steady += cmplx.Abs(sum)
	}
	return cmplx.Abs(locked) > nearly*steady
}
