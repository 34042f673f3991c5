package wiener

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	groupSize = 48
	coverage  = 4 // tapered patches over a sample, after which it starts no group of its own
	// A group is chosen from the patches within this many turns of its first, or the nearest so many.
	slack, mostCandidates = 1.0 / 16, 512
)

// patches cuts channels into overlapping pieces of one length.
type patches struct {
	length int
	taper  []float64
}

func newPatches(length int) patches {
	p := patches{length, make([]float64, length)}
	for j := range p.taper {
		p.taper[j] = math.Sin(math.Pi * (float64(j) + 0.5) / float64(length))
	}
	return p
}

// group returns sets of patches, by their first samples, that are alike in guide and near in phase. Together they cover
// every sample several times.
func (p patches) group(guide [][]float64, phase []float64) [][]int {
	count := len(phase) - p.length + 1
	byPhase, rank := make([]int, count), make([]int, count)
	for i := range byPhase {
		byPhase[i] = i
	}
	within := func(i int) float64 { return phase[i+p.length/2] - math.Floor(phase[i+p.length/2]) }
	slices.SortStableFunc(byPhase, func(a, b int) int { return cmp.Compare(within(a), within(b)) })
	for k, i := range byPhase {
		rank[i] = k
	}
	type candidate struct {
		start    int
		distance float64
	}
	candidates := make([]candidate, min(max(int(2*slack*float64(count)), 4*groupSize), mostCandidates, count))
	covered := make([]float64, len(phase))
	var groups [][]int
	step := max(p.length/4, 1)
	for next := 0; next < count-1+step; next += step {
		start := min(next, count-1)
		if 0 < start && start < count-1 && slices.Min(covered[start+p.length/2:][:step]) >= coverage {
			continue
		}
		for k := range candidates {
			other := byPhase[(rank[start]+k-len(candidates)/2+count)%count]
			candidates[k] = candidate{other, 0}
			for _, g := range guide {
				theirs := g[other : other+p.length]
				for j, v := range g[start : start+p.length] {
					candidates[k].distance += (v - theirs[j]) * (v - theirs[j])
				}
			}
		}
		candidates[len(candidates)/2].distance = -1 // itself
		slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) })
		members := make([]int, min(groupSize, count))
		for k := range members {
			members[k] = candidates[k].start
			floats.Add(covered[members[k]:][:p.length], p.taper)
		}
		groups = append(groups, members)
	}
	return groups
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

// shrink denoises rows in place, and returns the number of directions' worth of noise that it lets through.
func shrink(rows *mat.Dense) float64 {
	count, size := rows.Dims()
	mean := make([]float64, size)
	for r := range count {
		floats.AddScaled(mean, 1/float64(count), rows.RawRowView(r))
	}
	for r := range count {
		floats.Sub(rows.RawRowView(r), mean)
	}
	passed := 1 + shrinkCentred(rows)
	for r := range count {
		floats.Add(rows.RawRowView(r), mean)
	}
	return passed
}

func shrinkCentred(rows *mat.Dense) (passed float64) {
	count, size := rows.Dims()
	short, long := min(count, size), float64(max(count, size))
	var wide mat.Matrix = rows // the smaller Gram matrix has the same eigenvalues
	if count > size {
		wide = rows.T()
	}
	var gram mat.SymDense
	gram.SymOuterK(1/long, wide)
	var eigen mat.EigenSym
	if !eigen.Factorize(&gram, true) {
		return float64(short)
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	kept, scores := mat.NewDense(count, size, nil), mat.NewVecDense(int(long), nil)
	for k, value := range eigen.RawValues() {
		keep := shrinkage(value, float64(short)/long)
		if keep == 0 {
			continue
		}
		scores.MulVec(wide.T(), vectors.ColView(k))
		if count > size {
			kept.RankOne(kept, keep, scores, vectors.ColView(k))
		} else {
			kept.RankOne(kept, keep, vectors.ColView(k), scores)
		}
		passed += keep * keep
	}
	rows.Copy(kept)
	return passed
}

// shrinkage is Gavish and Donoho's gain for an eigenvalue of a covariance with unit noise, estimated from 1/ratio
// times as many vectors as it has dimensions. It is zero within the Marchenko-Pastur spread of the noise.
func shrinkage(value, ratio float64) float64 {
	if edge := 1 + math.Sqrt(ratio); value <= edge*edge {
		return 0
	}
	return math.Sqrt((value-ratio-1)*(value-ratio-1)-4*ratio) / value
}
