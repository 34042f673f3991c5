package geometry

import (
	"fmt"
	"slices"
	"sync"

	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/nearest"
	"flowtopo/signal"
)

const (
	// MaxDim is the most dimensions for which ellipsoids are fitted: a contact costs their cube.
	MaxDim = 64
	// floorShare, times the data's variance, is the least eigenvalue. Sensors repeat values and have dead axes.
	floorShare = 1e-12
)

// Fit fills in and finishes the ellipsoid of sample i.
type Fit func(i int, into *Ellipsoid)

// Flow fits the paper's flow-aware ellipsoids.
type Flow struct {
	states signal.Signal
	k, tau int
	floor  float64
	// Nearest finds the spatial neighbours, as [nearest.Index.Nearest] does unless it is replaced.
	Nearest func(i, k int, found []nearest.Neighbour) []nearest.Neighbour
	// Trust weighs each sample's part in its neighbours' ellipsoids. If it is nil, all count the same.
	Trust []float64
}

// NewFlow returns the fit to the k nearest states and to those within tau samples in time.
func NewFlow(states signal.Signal, index *nearest.Index, k, tau int) *Flow {
	return &Flow{Nearest: index.Nearest, states: states, k: k, tau: min(tau, states.Len()), floor: LeastVariance(states)}
}

// LeastVariance returns the least squared half-axis that a neighbourhood among the states may have.
func LeastVariance(states signal.Signal) float64 {
	variance := dsp.TotalVariance(states)
	if !(variance > 1e-280) {
		variance = 1 // all states are one point, and any shape will do
	}
	return floorShare * variance
}

// CheckDim refuses states with too many dimensions for ellipsoids.
func CheckDim(states signal.Signal) error {
	if states.Dim() > MaxDim {
		return fmt.Errorf("the states have %d dimensions, and ellipsoids take at most %d: "+
			"choose fewer columns or a smaller embedding", states.Dim(), MaxDim)
	}
	return nil
}

// Support returns the samples near sample i in time, itself included, and in space (the paper's eqs. 5 and 6).
func (f *Flow) Support(i int) (temporal, spatial []int) {
	from, to := f.window(i)
	for j := from; j < to; j++ {
		temporal = append(temporal, j)
	}
	for _, neighbour := range f.Nearest(i, f.k, nil) {
		spatial = append(spatial, neighbour.Sample)
	}
	return temporal, spatial
}

// Tau returns the number of temporal neighbours on each side.
func (f *Flow) Tau() int { return f.tau }

func (f *Flow) window(i int) (from, to int) { return max(0, i-f.tau), min(f.states.Len(), i+f.tau+1) }

type fitMemory struct {
	found   []nearest.Neighbour
	members []int
	weights []float64
}

var fits = sync.Pool{New: func() any { return new(fitMemory) }}

// Fit sets Σ to the second moment, about sample i itself, of the union of its two kinds of neighbour (eq. 8).
func (f *Flow) Fit(i int, into *Ellipsoid) {
	memory := fits.Get().(*fitMemory)
	defer fits.Put(memory)
	from, to := f.window(i)
	members := memory.members[:0]
	for j := from; j < to; j++ {
		members = append(members, j)
	}
	memory.found = f.Nearest(i, f.k, memory.found)
	for _, neighbour := range memory.found {
		if neighbour.Sample < from || neighbour.Sample >= to {
			members = append(members, neighbour.Sample)
		}
	}
	memory.members = members
	f.secondMoment(into, f.states.At(i), memory)
	into.Finish(f.floor)
}

func (f *Flow) secondMoment(into *Ellipsoid, centre []float64, memory *fitMemory) {
	d, total := into.Dim, 0.0
	memory.weights = slices.Grow(memory.weights[:0], len(memory.members))[:len(memory.members)]
	for k, j := range memory.members {
		weight := 1.0
		if f.Trust != nil {
			weight = f.Trust[j]
		}
		memory.weights[k], total = weight, total+weight
	}
	s := scatter{f.states.Values, centre, memory.weights, memory.members}
	var sums block
	for top := 0; top < d; top += lanes {
		for left := 0; left <= top; left += lanes {
			s.sum(&sums, top, left)
			for r := top; r < min(top+lanes, d); r++ {
				for c := left; c < min(left+lanes, r+1); c++ {
					into.Sigma[r*d+c] = sums[r-top][c-left] / total
				}
			}
		}
	}
}

// scatter is the weighted sum of the outer products of some states' offsets from a centre.
type scatter struct {
	states, centre, weights []float64
	members                 []int
}

// block is a square part of a matrix.
type block [lanes][lanes]float64

// sumPortable finds the block from a row and a column on. What lies beyond the matrix is zero.
func (s *scatter) sumPortable(sums *block, top, left int) {
	d := len(s.centre)
	*sums = block{}
	for r := top; r < min(top+lanes, d); r++ {
		for c := left; c < min(left+lanes, d); c++ {
			sum, atR, atC := 0.0, s.centre[r], s.centre[c]
			for k, j := range s.members {
				sum += float64(s.weights[k] * (s.states[j*d+r] - atR) * (s.states[j*d+c] - atC))
			}
			sums[r-top][c-left] = sum
		}
	}
}
