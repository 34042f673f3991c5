package residual

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/nearest"
)

const (
	groupSize = 48
	coverage  = 4 // tapered patches over a sample, after which it starts no group of its own
	// A group is chosen from the patches within this many turns of its first, or the nearest so many.
	slack, mostCandidates = 1.0 / 16, 256
)

// patches cuts channels into overlapping pieces of one length, for a non-local filter: one that groups like patches
// and shrinks each group by its covariance (Lebrun, Buades and Morel 2013).
type patches struct {
	length int
	taper  []float64
}

func newPatches(length int) patches { return patches{length, dsp.Taper(length)} }

// group returns sets of patches, by their first samples, that are alike in guide and near in phase. Together they cover
// every sample several times.
func (p patches) group(guide [][]float64, phase []float64) [][]int {
	count := len(phase) - p.length + 1
	byPhase, rank := make([]int, count), make([]int, count)
	for i := range byPhase {
		byPhase[i] = i
	}
	within := func(i int) float64 { return phase[i+p.length/2] - math.Floor(phase[i+p.length/2]) }
	slices.SortFunc(byPhase, func(a, b int) int { return cmp.Compare(within(a), within(b)) })
	for k, i := range byPhase {
		rank[i] = k
	}
	candidates := make([]int, min(max(int(2*slack*float64(count)), 4*groupSize), mostCandidates, count))
	covered := make([]float64, len(phase))
	var groups [][]int
	step := p.length / 2
	for next := 0; next < count-1+step; next += step {
		start := min(next, count-1)
		if 0 < start && start < count-1 && slices.Min(covered[start+step/2:][:step]) >= coverage {
			continue
		}
		for k := range candidates { // by their distance in phase, so that the first is the patch itself
			candidates[k] = byPhase[(rank[start]+(k+1)/2*(1-k%2*2)+count)%count]
		}
		members := p.nearest(guide, candidates)
		for _, member := range members {
			floats.Add(covered[member:][:p.length], p.taper)
		}
		groups = append(groups, members)
	}
	return groups
}

// nearest returns the candidates that are most like the first.
func (p patches) nearest(guide [][]float64, candidates []int) []int {
	group := nearest.NewGroup(candidates[0], groupSize)
	for _, other := range candidates[1:] {
		distance := 0.0
		for c := 0; c < len(guide) && distance < group.Limit; c++ {
			theirs := guide[c][other:][:p.length]
			for j, v := range guide[c][candidates[0]:][:p.length] {
				distance += (v - theirs[j]) * (v - theirs[j])
			}
		}
		group.Offer(other, distance)
	}
	return group.Members
}

// filter shrinks each group towards its mean along the directions in which it varies no more than noise would.
func (p patches) filter(x [][]float64, groups [][]int) [][]float64 {
	sums, weights := make([][]float64, len(x)), make([]float64, len(x[0]))
	for c := range sums {
		sums[c] = make([]float64, len(x[0]))
	}
	rows := mat.NewDense(len(groups[0]), len(x)*p.length, nil)
	for _, members := range groups {
		for r, start := range members {
			for c := range x {
				copy(rows.RawRowView(r)[c*p.length:], x[c][start:start+p.length])
			}
		}
		trust := 1 / shrink(rows)
		for r, start := range members {
			for c, sum := range sums {
				for j, v := range rows.RawRowView(r)[c*p.length:][:p.length] {
					sum[start+j] += trust * p.taper[j] * v
				}
			}
			floats.AddScaled(weights[start:][:p.length], trust, p.taper)
		}
	}
	for _, sum := range sums {
		floats.Div(sum, weights)
	}
	return sums
}
