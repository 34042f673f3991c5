package residual

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// An estimate's benefit is itself uncertain, by about its norm. So many of those standard errors are taken from it,
// lest a short signal keep noise that happened to look useful; but only so much that a large estimate is not biased.
const doubt, mostDoubt = 2, 12

// divergence returns the number of samples' worth of noise that an estimate lets through in channel c, from one
// random probe (Ramani, Blu and Unser 2008).
func (e estimate) divergence(input estimate, c int) (sum float64) {
	for i, x := range input[0][c] {
		sum += (input[1][c][i] - x) * (e[1][c][i] - e[0][c][i])
	}
	return sum / (nudge * nudge)
}

// passes returns the largest share of any channel's noise that an estimate lets through.
func (e estimate) passes(input estimate) (share float64) {
	for c, x := range input[0] {
		share = max(share, e.divergence(input, c)/float64(len(x)))
	}
	return share
}

// mix returns, channel by channel, the combination of estimates with the least estimated error.
func mix(input estimate, estimates []estimate) estimate {
	var mixed estimate
	count := len(estimates)
	for c, x := range input[0] {
		gram, benefit := make([]float64, count*count), make([]float64, count)
		for j, e := range estimates {
			for k, other := range estimates[:j+1] {
				gram[j*count+k] = floats.Dot(e[0][c], other[0][c])
				gram[k*count+j] = gram[j*count+k]
			}
			benefit[j] = floats.Dot(x, e[0][c]) - e.divergence(input, c) - min(doubt*math.Sqrt(gram[j*count+j]), mostDoubt)
		}
		weights := leastRisk(gram, benefit)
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

// leastRisk minimises wᵀ·gram·w - 2 wᵀ·benefit over 0 ≤ w ≤ 1 by coordinate descent. It starts from the first estimate
// alone, so it can only improve on that.
func leastRisk(gram, benefit []float64) []float64 {
	const sweeps = 2000
	count := len(benefit)
	weights := make([]float64, count)
	weights[0] = 1
	for range sweeps {
		for j := range weights {
			if row := gram[j*count : (j+1)*count]; row[j] > 0 {
				weights[j] = min(max(weights[j]+(benefit[j]-floats.Dot(row, weights))/row[j], 0), 1)
			}
		}
	}
	return weights
}
