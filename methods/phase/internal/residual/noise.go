package residual

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	leastNoise = 1e-9 // of a standardised channel
	reachTurns = 4    // of the slowest band that must not wrap round

	// Bands are told apart by the harmonic of the cycle at their centre.
	slowest   = 0.7 // below it lies drift
	resolving = 4   // from it on, a band is quick enough to show the quiet phases of a cycle
	detail    = 16  // from it on, a band holds too little of a cycle to need protecting
)

// noise is that of one channel: a white floor, and an excess over it that differs from octave to octave and from time
// to time.
type noise struct {
	floor  float64     // a standard deviation
	excess float64     // its variance
	shares [][]float64 // of each octave, from the highest, that are to be removed at each time; nil if none is
	period float64
}

// measure tells the noise in the rest of a channel from the ways in which cycles differ. Without a cycle there is no
// telling, and only the floor counts as noise.
func measure(rest, wave []float64, c Cycle) noise {
	n := noise{floor: max(noiseFloor(rest, c), leastNoise), period: c.Period}
	if c.Phase == nil {
		return n
	}
	rests, waves := transform(rest, reachTurns*c.Period), transform(wave, reachTurns*c.Period)
	var octaves []octave
	var all, resolved float64 // the variance of the excess, and of that in the bands that resolve the phases
	for f := 0.5; f*float64(len(rest)) > 1; f /= 2 {
		o := newOctave(rests.band(f), f*c.Period, c)
		o.findExcess(n.floor*n.floor, func() band { return waves.band(f) }, octaves)
		if octaves = append(octaves, o); o.harmonic > slowest {
			all, resolved = all+o.variance(), resolved+o.above(resolving)*o.variance()
		}
	}
	// Real cycles differ by about a hundredth of their variance, in ways that nothing tells from noise. And a floor that
	// is much stronger than the excess hides whether that goes with the phase.
	const natural, hidden = 0.01, 0.4
	trust := exceeds(all, natural*stat.PopVariance(wave, nil)) * exceeds(resolved, hidden*n.floor*n.floor)
	for k, o := range octaves {
		weight := o.weight(trust)
		n.excess += weight * o.variance()
		if weight*floats.Max(o.excess) > 1e-3*n.floor*n.floor {
			n.shares = append(append(n.shares, make([][]float64, k-len(n.shares))...), o.shares(weight))
		}
	}
	return n
}

// exceeds is a smooth step from 0 to 1 as a variance passes a limit.
func exceeds(variance, limit float64) float64 {
	const sharpness = 5
	return 1 - 1/(1+math.Pow(variance/(limit+leastNoise*leastNoise), sharpness))
}

// remove takes the excess out of what is left of the rest.
func (n noise) remove(kept []float64) {
	if n.shares == nil {
		return
	}
	s := transform(kept, reachTurns*n.period)
	removed := s.empty()
	for k, shares := range n.shares {
		if shares != nil {
			b := s.band(math.Ldexp(0.5, -k))
			for j, share := range shares {
				b.envelope[j] *= complex(share, 0)
			}
			removed.add(b)
		}
	}
	floats.Sub(kept, removed.sequence())
}
