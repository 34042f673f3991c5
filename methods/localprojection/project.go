package localprojection

import (
	"context"
	"math"
	"slices"

	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/nearest"

	"gonum.org/v1/gonum/mat"
)

const (
	// A neighbourhood is formed this many times per window, except where each sample already has enough
	// projections to average.
	density = 4
	enough  = 12
)

// geometry is the shape of the neighbourhoods.
type geometry struct {
	window     int // samples in a delay vector
	k          int // delay vectors in a neighbourhood
	dimension  int // directions kept, or autoDimension
	iterations int
}

// block is a stretch of the signal in units of its noise, sample by sample. A delay vector is a slice of it.
type block struct {
	values   []float64
	channels int
}

func (b block) len() int { return len(b.values) / b.channels }

func (b block) slice(from, to int) block {
	return block{b.values[from*b.channels : to*b.channels], b.channels}
}

// clean filters b. Each iteration projects the samples of b, with neighbours sought in the last estimate.
func (g geometry) clean(ctx context.Context, b block) block {
	estimate := b
	for range g.iterations {
		estimate = g.pass(ctx, b, estimate)
	}
	return estimate
}

func (g geometry) pass(ctx context.Context, b, guide block) block {
	n, d := b.len(), b.channels
	sum, weight, covered := make([]float64, len(b.values)), make([]float64, n), make([]float64, n)
	taper := dsp.Taper(g.window)
	vectors := mat.NewDense(g.k, g.window*d, nil)
	last := n - g.window
	stride := max(g.window/density, 1)
	for next := 0; next < last+stride && ctx.Err() == nil; next += stride {
		start := min(next, last)
		if start < last && slices.Min(covered[start+g.window/2:][:stride]) >= enough {
			continue
		}
		members := neighbours(guide, start, g.window, g.k)
		for row, member := range members {
			vectors.SetRow(row, b.slice(member, member+g.window).values)
		}
		trust := 1 / float64(project(vectors, g.dimension)+1) // each direction kept lets noise through
		for row, member := range members {
			projected := vectors.RawRowView(row)
			for j, w := range taper {
				for c := range d {
					sum[(member+j)*d+c] += trust * w * projected[j*d+c]
				}
				weight[member+j] += trust * w
				covered[member+j] += w
			}
		}
	}
	for i := range sum {
		sum[i] /= weight[i/d]
	}
	return block{sum, d}
}

// neighbours returns where the k delay vectors nearest to the one at start begin. That one comes first.
func neighbours(b block, start, window, k int) []int {
	const chunk = 32 // values compared before a hopeless candidate is dropped
	reference := b.slice(start, start+window).values
	group := nearest.NewGroup(start, k)
	candidates := b.len() - window + 1
	for step := 1; step < candidates; step++ {
		candidate := (start + step) % candidates
		other, distance := b.slice(candidate, candidate+window).values, 0.0
		for from := 0; from < len(other) && distance < group.Limit; from += chunk {
			to := min(from+chunk, len(other))
			for i, v := range other[from:to] {
				distance += (v - reference[from+i]) * (v - reference[from+i])
			}
		}
		group.Offer(candidate, distance)
	}
	return group.Members
}

// project moves each row onto the best-fitting flat through the rows' mean, and returns the flat's dimension.
func project(vectors *mat.Dense, dimension int) int {
	rows, columns := vectors.Dims()
	restore := dsp.Centre(vectors)
	defer restore()
	// The matrix and its transpose have the same singular values; the smaller Gram matrix is cheaper.
	var wide mat.Matrix = vectors
	if rows > columns {
		wide = vectors.T()
	}
	side := min(rows, columns)
	var gram mat.SymDense
	gram.SymOuterK(1, wide)
	var eigen mat.EigenSym
	if !eigen.Factorize(&gram, true) {
		dimension = side
	} else if dimension == autoDimension {
		below, _ := slices.BinarySearch(eigen.RawValues(), noiseCeiling(rows, columns))
		dimension = side - below
	}
	switch {
	case dimension == 0:
		vectors.Zero()
	case dimension < side:
		directions := mat.DenseCopyOf(eigen.RawQ()).Slice(0, side, side-dimension, side)
		var scores mat.Dense
		scores.Mul(directions.T(), wide)
		if rows > columns {
			vectors.Mul(scores.T(), directions.T())
		} else {
			vectors.Mul(directions, &scores)
		}
	}
	return min(dimension, side)
}

// noiseCeiling returns the squared singular value below which a direction adds more noise than signal, in a
// matrix with white noise of variance 1 (the hard threshold of Gavish and Donoho 2014).
func noiseCeiling(rows, columns int) float64 {
	long := float64(max(rows, columns))
	ratio := float64(min(rows, columns)) / long
	return long * (2*(ratio+1) + 8*ratio/(ratio+1+math.Sqrt(ratio*ratio+14*ratio+1)))
}
