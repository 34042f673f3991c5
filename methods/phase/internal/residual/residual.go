// Package residual parts what a cycle leaves of a signal into noise and the rest: drift, changes of shape, and events
// that come at the same phase of each cycle or only once.
//
// The noise is a white floor, and an excess over it of any colour whose level changes over time. The excess is shrunk
// octave by octave. Against the floor no one filter suits every signal, so several Wiener filters are mixed in the
// proportions that minimise Stein's unbiased estimate of the error (Stein 1981).
package residual

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/parallel"
)

const (
	// FewestSamples is the least length from which the level of the noise can be told.
	FewestSamples = 64

	shortestFrame = 8    // samples
	mostChannels  = 6    // filtered together
	nudge         = 0.05 // the size of the probe, in standard deviations of the noise
)

// The filters' time scales: frames in cycles, and patches in samples.
const steadyFrame, cyclicFrame, localFrame = 16, 0.25, 0.5

var patchLengths = []int{8, 32}

// Cycle is what is known of a signal's cycle. Without one, the waves are level and the phase is nil.
type Cycle struct {
	Waves    [][]float64 // the cyclic part of each channel, with its mean
	Phase    []float64   // in turns
	Period   float64     // in samples
	Usual    []float64   // at each sample, from 1 in an ordinary cycle to 0 in an odd one
	Followed []bool      // whether each sample is in a cycle
}

// Clean is a channel without its noise.
type Clean struct {
	Values []float64
	// White and Coloured are the estimated variances of the floor of its noise, and of the excess over that.
	White, Coloured float64
}

// Filter returns the waves, and with them what stands out of the noise in the rest of the standardised channels x.
func Filter(ctx context.Context, x [][]float64, cycle Cycle) ([]Clean, error) {
	d := len(x)
	clean, sets := make([]Clean, d), (d+mostChannels-1)/mostChannels
	var done atomic.Int64
	err := parallel.For(ctx, sets, 1, func(set, _ int) {
		first, last := set*d/sets, (set+1)*d/sets
		some := cycle
		some.Waves = cycle.Waves[first:last]
		copy(clean[first:], filterTogether(x[first:last], some))
		methods.ReportProgress(ctx, "filtering", int(done.Add(int64(last-first))), d)
	})
	return clean, err
}

// estimate is a filter's output for the residual, and for the residual nudged by a random probe. The difference
// measures how much noise the filter lets through. Both are in units of the noise.
type estimate [2][][]float64

func both(filter func(side int) [][]float64) estimate { return estimate{filter(0), filter(1)} }

func filterTogether(x [][]float64, cycle Cycle) []Clean {
	n := len(x[0])
	noises, waves := make([]noise, len(x)), make([][]float64, len(x))
	random := rand.New(rand.NewPCG(1, 1))
	var input estimate
	for c, plain := range added(x, -1, cycle.Waves) {
		noises[c] = measure(plain, cycle.Waves[c], cycle)
		waves[c] = floats.ScaleTo(make([]float64, n), 1/noises[c].floor, cycle.Waves[c])
		floats.Scale(1/noises[c].floor, plain)
		nudged := slices.Clone(plain)
		for i := range nudged {
			nudged[i] += nudge * float64(2*random.IntN(2)-1)
		}
		input[0], input[1] = append(input[0], plain), append(input[1], nudged)
	}

	estimates := []estimate{input}
	run := func(cycles float64, filter func(f frames, x [][]float64) [][]float64) {
		f := newFrames(n, max(cycles*cycle.Period, shortestFrame))
		estimates = append(estimates, both(func(side int) [][]float64 { return filter(f, input[side]) }))
	}
	run(steadyFrame, func(f frames, x [][]float64) [][]float64 { return pooled(f, x, nil, cycle.Period) })
	run(localFrame, local)
	if cycle.Phase != nil {
		run(cyclicFrame, func(f frames, x [][]float64) [][]float64 { return pooled(f, x, cycle.Phase, cycle.Period) })
	}
	guide := mix(input, estimates)
	// A group lets through the noise of its mean and of each direction that it keeps, so it cannot beat a very quiet guide.
	if cycle.Phase != nil && guide.passes(input) > 3.0/groupSize {
		for _, length := range patchLengths {
			p := newPatches(min(length, n/4))
			// Patches hold the waves too, so that an early or late event is grouped with others like it. Each side
			// has its own groups, because the choice of them also lets noise through.
			estimates = append(estimates, both(func(side int) [][]float64 {
				groups := p.group(added(guide[side], 1, waves), cycle.Phase)
				return added(p.filter(added(input[side], 1, waves), groups), -1, waves)
			}))
		}
		guide = mix(input, estimates)
	}
	clean := make([]Clean, len(x))
	for c, kept := range guide[0] {
		floats.Scale(noises[c].floor, kept)
		noises[c].remove(kept)
		floats.Add(kept, cycle.Waves[c])
		clean[c] = Clean{kept, noises[c].floor * noises[c].floor, noises[c].excess}
	}
	return clean
}

// added returns a + sign·b.
func added(a [][]float64, sign float64, b [][]float64) [][]float64 {
	sum := make([][]float64, len(a))
	for c := range a {
		sum[c] = floats.AddScaledTo(make([]float64, len(a[c])), a[c], sign, b[c])
	}
	return sum
}
