// Package wiener recovers what is not noise from the residual of a cycle: drift, slow changes of shape, and bursts
// that come at the same phase of each cycle or only once.
//
// No one filter suits all of these. Several short-time Wiener filters are run, and mixed in the proportions that
// minimise Stein's unbiased estimate of the error. Keeping everything and keeping nothing are among the mixtures.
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
	// Long signals are filtered in blocks, which bounds memory and lets the noise level change.
	blockSamples = 1 << 14
	blockCycles  = 64
	mostChannels = 6 // filtered together
	fewest       = 16
)

// Recover returns the residual without its noise. The phase, in turns, may be nil; period then only sets the
// lengths of frames.
func Recover(ctx context.Context, residual [][]float64, phase []float64, period float64) ([][]float64, error) {
	n, d := len(residual[0]), len(residual)
	if n < fewest {
		return residual, nil
	}
	kept := make([][]float64, d)
	for c := range kept {
		kept[c] = make([]float64, n)
	}
	blocks, sets := max(n/max(blockSamples, int(blockCycles*period)), 1), (d+mostChannels-1)/mostChannels
	var done atomic.Int64
	err := parallel.For(ctx, blocks*sets, 1, func(job, _ int) {
		from, to := job/sets*n/blocks, (job/sets+1)*n/blocks
		first, last := job%sets*d/sets, (job%sets+1)*d/sets
		low, high := max(from-int(2*period), 0), min(to+int(2*period), n)
		b := block{period: period}
		if phase != nil {
			b.phase = phase[low:high]
		}
		var x [][]float64
		for _, r := range residual[first:last] {
			x = append(x, r[low:high])
		}
		for c, y := range b.filter(x) {
			copy(kept[first+c][from:to], y[from-low:])
		}
		methods.ReportProgress(ctx, "filtering the residual", int(done.Add(1)), blocks*sets)
	})
	return kept, err
}

type block struct {
	phase  []float64
	period float64
}

// estimate is a filter's output for the input, and for the input nudged by a random probe. The difference
// measures how much noise the filter lets through.
type estimate [2][][]float64

const nudge = 0.05

func (b block) filter(x [][]float64) [][]float64 {
	n := len(x[0])
	noise := make([]float64, len(x))
	random := rand.New(rand.NewPCG(1, 1))
	var input estimate
	for c := range x {
		const leastNoise = 1e-9
		noise[c] = max(noiseFloor(x[c]), leastNoise)
		plain := floats.ScaleTo(make([]float64, n), 1/noise[c], x[c])
		nudged := slices.Clone(plain)
		for i := range nudged {
			nudged[i] += nudge * float64(2*random.IntN(2)-1)
		}
		input[0], input[1] = append(input[0], plain), append(input[1], nudged)
	}

	estimates := []estimate{input}
	run := func(lengths []float64, filter func(f frames, side int) [][]float64) {
		last := 0
		for _, cycles := range lengths {
			if f := newFrames(n, cycles*b.period); f.length != last {
				last = f.length
				estimates = append(estimates, estimate{filter(f, 0), filter(f, 1)})
			}
		}
	}
	run(Stat, func(f frames, side int) [][]float64 { return pooled(f, input[side], nil, b.period) })
	if b.phase != nil {
		run(Cyc, func(f frames, side int) [][]float64 { return pooled(f, input[side], b.phase, b.period) })
	}
	run(Loc, func(f frames, side int) [][]float64 { return local(f, input[side]) })
	guide := mix(input, estimates)
	run(Gui, func(f frames, side int) [][]float64 { return guided(f, input[side], guide[side]) })
	kept := mix(input, estimates)[0]
	for c := range kept {
		floats.Scale(noise[c], kept[c])
	}
	return kept
}

var Stat, Cyc, Loc, Gui = []float64{16, 2}, []float64{0.5, 0.125}, []float64{8, 1, 0.125}, []float64{4, 0.25}

// mix returns, channel by channel, the non-negative combination of estimates with the least estimated error.
func mix(input estimate, estimates []estimate) estimate {
	var mixed estimate
	count := len(estimates)
	for c, x := range input[0] {
		probe := floats.SubTo(make([]float64, len(x)), input[1][c], x)
		gram, gain := make([]float64, count*count), make([]float64, count)
		for j, e := range estimates {
			for k, other := range estimates[:j+1] {
				gram[j*count+k] = floats.Dot(e[0][c], other[0][c])
				gram[k*count+j] = gram[j*count+k]
			}
			divergence := (floats.Dot(probe, e[1][c]) - floats.Dot(probe, e[0][c])) / (nudge * nudge)
			gain[j] = floats.Dot(x, e[0][c]) - divergence
		}
		weights := leastRisk(gram, gain)
		for side := range mixed {
			sum := make([]float64, len(x))
			for j, e := range estimates {
				floats.AddScaled(sum, weights[j], e[side][c])
			}
			mixed[side] = append(mixed[side], sum)
		}
	}
	return mixed
}

// leastRisk minimises wᵀ·gram·w - 2 wᵀ·gain over w ≥ 0 by coordinate descent.
func leastRisk(gram, gain []float64) []float64 {
	const sweeps = 2000
	count := len(gain)
	weights := make([]float64, count)
	weights[0] = 1
	for range sweeps {
		for j := range weights {
			if row := gram[j*count : (j+1)*count]; row[j] > 0 {
				weights[j] = min(max(weights[j]+(gain[j]-floats.Dot(row, weights))/row[j], 0), 1)
			}
		}
	}
	return weights
}
