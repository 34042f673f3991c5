package residual

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/internal/dsp"
)

// octave is the power of one band of the rest through time.
type octave struct {
	band
	harmonic float64
	cycle    Cycle
	power    []float64
	excess   []float64 // the part of it that is taken for noise above the floor
	window   float64   // the number of values over which the noise is steady
}

func newOctave(b band, harmonic float64, c Cycle) octave {
	const cycles, independent = 2, 14
	o := octave{band: b, harmonic: harmonic, cycle: c, power: b.powers(),
		window: max(cycles*c.Period/b.step, independent/b.worth)}
	o.envelope = nil
	return o
}

// above returns how far the octave lies above a harmonic, from 0 to 1 over the octave round it.
func (o octave) above(harmonic float64) float64 {
	return min(max(math.Log2(o.harmonic/harmonic)+0.5, 0), 1)
}

// findExcess relies on noise not knowing the phase. So a band that resolves the phases has the noise of its quiet
// ones, unless its power goes with the phase or could be a slight change of the wave. A slower band has no more than
// a steep spectrum would carry down from the band above: so a premature beat, which is loud only there, is signal.
func (o *octave) findExcess(floor float64, wave func() band, higher []octave) {
	const (
		overLocked, ofWave = 12, 0.01
		steepest, ofDrift  = 3, 4 // the rise of the power over an octave
	)
	o.excess = o.quiet(floor)
	if floats.Max(o.excess) == 0 {
		return
	}
	resolves, own := o.above(resolving), make([]float64, len(o.excess))
	if len(higher) < 2 && o.harmonic > 2*slowest { // a short cycle has no better bands
		resolves = 1
	}
	if mean, variance := stat.PopMeanVariance(o.power[:o.inside()], nil); variance < mean*mean/2 {
		resolves = 0 // the power of noise varies by as much as its mean, and this is another rhythm
	}
	locked, paused := o.profile()
	if resolves > 0 {
		own = dsp.Smooth(wave().powers(), o.cycle.Period/o.step/2)
	}
	carried, steps, rise := []float64{0}, 0.0, float64(steepest)
	if len(higher) > 0 {
		h := higher[len(higher)-1]
		carried, steps = dsp.Smooth(h.excess, 0.7*h.window), o.step/h.step
	}
	if o.harmonic < slowest {
		rise = ofDrift
	}
	for j, level := range o.excess {
		level = max(min(level, paused-floor), 0)
		o.excess[j] = max(resolves*(level-overLocked*locked-ofWave*own[j]),
			min(level, rise*dsp.Interpolate(carried, float64(j)*steps)))
	}
}

// quiet returns by how much the quiet times round each one clearly exceed the floor. Off the cycle a loud stretch may
// be signal of another kind, such as a hissed consonant, and counts for no more than is usual.
func (o octave) quiet(floor float64) []float64 {
	const overChance, mostIndependent = 12, 128
	p := 0.6 - 0.25*o.above(3)
	levels := runningQuantile(o.power, o.window, p)
	floats.Scale(-1/math.Log(1-p), levels) // the power of Gaussian noise is exponential
	usual := dsp.Median(sampled(levels[:o.inside()]))
	least := floor * (1 + overChance/math.Sqrt(min(min(o.window, float64(len(levels)))*o.worth, mostIndependent)))
	for j, level := range levels {
		if !o.cycle.Followed[o.sample(j)] {
			level = min(level, usual)
		}
		if levels[j] = 0; level > least {
			levels[j] = level - floor
		}
	}
	return levels
}

// profile returns the standard deviation of the mean power from phase to phase, beyond what chance gives, and the mean
// power in the pauses. That is infinite if they are too short to tell.
func (o octave) profile() (locked, paused float64) {
	const groups, leastShare, fewest = 8, 0.1, 4
	var sums, squares, counts [groups + 1]float64
	phase := o.cycle.Phase
	for j, p := range o.power[:o.inside()] {
		i, g := o.sample(j), groups
		if o.cycle.Followed[i] {
			g = min(int((phase[i]-math.Floor(phase[i]))*groups), groups-1)
		}
		sums[g], squares[g], counts[g] = sums[g]+p, squares[g]+p*p, counts[g]+1
	}
	paused = math.Inf(1)
	if counts[groups] > leastShare*float64(o.inside()) && counts[groups]*o.worth > fewest {
		paused = sums[groups] / counts[groups]
	}
	means, chance := make([]float64, groups), 0.0
	for g := range means {
		if counts[g] == 0 {
			return 0, paused
		}
		means[g] = sums[g] / counts[g]
		independent := min(counts[g], max(counts[g]*o.worth, phase[len(phase)-1]-phase[0]))
		chance += (squares[g]/counts[g] - means[g]*means[g]) / independent / groups
	}
	chance *= 1 + 2*o.above(detail) // noise may fill only a part of so wide a band, and then has fewer independent values
	return math.Sqrt(max(stat.PopVariance(means, nil)-chance, 0)), paused
}

// variance returns that of the excess.
func (o octave) variance() float64 { return o.width * stat.Mean(o.excess[:o.inside()], nil) }

// weight returns how far the excess is believed, given the trust in that of all octaves.
func (o octave) weight(trust float64) float64 { return trust + (1-trust)*o.above(detail) }

// shares returns the share of the band to remove at each time. It is the square of Wiener's, so that what stands well
// out of the noise keeps its size. Real noise has heavy tails, which its quiet times do not show, and so the excess is
// taken with a margin: less of one for drift, which may be signal, and none in an odd cycle, whose shape is its own.
func (o octave) shares(weight float64) []float64 {
	const independent = 2.5 // values in the local power
	margin, inOdd := 6+4*o.above(detail), o.above(detail)
	if o.harmonic < slowest {
		margin = 4.5
	}
	shares := dsp.Smooth(o.power, independent/o.worth)
	for j, local := range shares {
		i, reach := o.sample(j), int(o.step/2)
		usual := slices.Min(o.cycle.Usual[max(i-reach, 0):min(i+reach+1, o.n)])
		share := min(weight*(inOdd+usual*(margin-inOdd))*o.excess[j]/(local+leastNoise*leastNoise), 1)
		shares[j] = share * share
	}
	return shares
}

// sampled returns at most a few dozen of some values, evenly spread.
func sampled(values []float64) []float64 {
	some := make([]float64, min(len(values), 96))
	for k := range some {
		some[k] = values[k*len(values)/len(some)]
	}
	return some
}

// runningQuantile returns the p-quantile of a window round each of some values, which go round in a circle.
func runningQuantile(values []float64, window, p float64) []float64 {
	n := len(values)
	width := min(int(window)+1, n)
	hop, round := max(width/4, 1), append(append(values[n-width/2:n:n], values...), values...)
	knots := make([]float64, (n-1)/hop+2)
	for k := range knots {
		knots[k] = dsp.Quantile(p, sampled(round[k*hop%n:][:width]))
	}
	all := make([]float64, n)
	for j := range all {
		all[j] = dsp.Interpolate(knots, float64(j)/float64(hop))
	}
	return all
}
