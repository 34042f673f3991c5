// Package wiener recovers what is not noise from the residual of a cycle: drift, changes of shape, and bursts that
// come at the same phase of each cycle or only once.
//
// No one filter suits all of these. Several Wiener filters are run, and mixed in the proportions that minimise Stein's
// unbiased estimate of the error. Keeping everything and keeping nothing are among the mixtures.
package wiener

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

	mostChannels = 6    // filtered together
	leastNoise   = 1e-9 // of a standardised channel
	nudge        = 0.05 // the size of the probe, in standard deviations of the noise
)

// The filters' time scales: frames in cycles, and patches in samples.
var (
	steadyFrames = []float64{16, 2}
	cyclicFrames = []float64{0.5, 0.125}
	localFrames  = []float64{2, 0.125}
	patchLengths = []int{8, 32}
)

// Cycle is what is known of a signal's cycle. Without one, the waves are level and the phase is nil.
type Cycle struct {
	Waves  [][]float64 // the cyclic part of each channel, with its mean
	Phase  []float64   // in turns
	Period float64     // in samples
}

// Filter returns the waves, and with them what stands out of the noise in the rest of the standardised channels x.
func Filter(ctx context.Context, x [][]float64, cycle Cycle) ([][]float64, error) {
	d := len(x)
	clean, sets := make([][]float64, d), (d+mostChannels-1)/mostChannels
	var done atomic.Int64
	err := parallel.For(ctx, sets, 1, func(set, _ int) {
		first, last := set*d/sets, (set+1)*d/sets
		some := Cycle{cycle.Waves[first:last], cycle.Phase, cycle.Period}
		copy(clean[first:], filterTogether(x[first:last], some))
		methods.ReportProgress(ctx, "filtering", int(done.Add(int64(last-first))), d)
	})
	return clean, err
}

// estimate is a filter's output for the residual, and for the residual nudged by a random probe. The difference
// measures how much noise the filter lets through. Both are in units of the noise.
type estimate [2][][]float64

func both(filter func(side int) [][]float64) estimate { return estimate{filter(0), filter(1)} }

func filterTogether(x [][]float64, cycle Cycle) [][]float64 {
	n := len(x[0])
	noise, waves := make([]float64, len(x)), make([][]float64, len(x))
	random := rand.New(rand.NewPCG(1, 1))
	var input estimate
	for c, plain := range added(x, -1, cycle.Waves) {
		noise[c] = max(noiseFloor(plain, cycle), leastNoise)
		waves[c] = floats.ScaleTo(make([]float64, n), 1/noise[c], cycle.Waves[c])
		floats.Scale(1/noise[c], plain)
		nudged := slices.Clone(plain)
		for i := range nudged {
			nudged[i] += nudge * float64(2*random.IntN(2)-1)
		}
		input[0], input[1] = append(input[0], plain), append(input[1], nudged)
	}

	estimates := []estimate{input}
	run := func(lengths []float64, filter func(f frames, x [][]float64) [][]float64) {
		for _, cycles := range lengths {
			f := newFrames(n, cycles*cycle.Period)
			estimates = append(estimates, both(func(side int) [][]float64 { return filter(f, input[side]) }))
		}
	}
	run(steadyFrames, func(f frames, x [][]float64) [][]float64 { return pooled(f, x, nil, cycle.Period) })
	run(localFrames, local)
	if cycle.Phase != nil {
		run(cyclicFrames, func(f frames, x [][]float64) [][]float64 { return pooled(f, x, cycle.Phase, cycle.Period) })
		guide := mix(input, estimates)
		for _, length := range patchLengths {
			p := newPatches(min(length, n/4))
			// Patches hold the waves too, so that an early or late event is grouped with others like it. Each side
			// has its own groups, because the choice of them also lets noise through.
			estimates = append(estimates, both(func(side int) [][]float64 {
				groups := p.group(added(guide[side], 1, waves), cycle.Phase)
				return added(p.filter(added(input[side], 1, waves), groups), -1, waves)
			}))
		}
	}
	kept := mix(input, estimates)[0]
	for c := range kept {
		floats.AddScaledTo(kept[c], cycle.Waves[c], noise[c], kept[c])
	}
	return kept
}

// added returns a + sign·b.
func added(a [][]float64, sign float64, b [][]float64) [][]float64 {
	sum := make([][]float64, len(a))
	for c := range a {
		sum[c] = floats.AddScaledTo(make([]float64, len(a[c])), a[c], sign, b[c])
	}
	return sum
}
