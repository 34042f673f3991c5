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
	offsets []float64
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
	d, count := into.Dim, len(memory.members)
	memory.offsets = slices.Grow(memory.offsets[:0], 2*d*count)[:2*d*count]
	offsets := memory.offsets[:d*count] // channel by channel
	for c, own := range centre {
		channel, values := offsets[c*count:][:count], f.states.Values[c:]
		for k, j := range memory.members {
			channel[k] = values[j*d] - own
		}
	}
	weighted, total := offsets, float64(count)
	if f.Trust != nil {
		weighted, total = memory.offsets[d*count:], 0
		for k, j := range memory.members {
			total += f.Trust[j]
			for at := k; at < len(offsets); at += count {
				weighted[at] = f.Trust[j] * offsets[at]
			}
		}
	}
	lowerProducts(into.Sigma, weighted, offsets, d)
	for at := range into.Sigma {
		into.Sigma[at] /= total
	}
}

// lowerProducts sets the lower triangle of a d×d matrix to a·bᵀ. It takes two rows of each at a time, so that four sums
// are under way at once.
func lowerProducts(into, a, b []float64, d int) {
	count := len(a) / d
	for r0 := 0; r0 < d; r0 += 2 {
		for c0 := 0; c0 <= r0; c0 += 2 {
			r1, c1 := min(r0+1, d-1), min(c0+1, d-1)
			a0, a1, b0, b1 := a[r0*count:][:count], a[r1*count:][:count], b[c0*count:][:count], b[c1*count:][:count]
			var s00, s01, s10, s11 float64
			for k := range a0 {
				s00, s01, s10, s11 = s00+a0[k]*b0[k], s01+a0[k]*b1[k], s10+a1[k]*b0[k], s11+a1[k]*b1[k]
			}
			into[r0*d+c0], into[r0*d+c1], into[r1*d+c0], into[r1*d+c1] = s00, s01, s10, s11
		}
	}
}
