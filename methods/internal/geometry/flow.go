package geometry

import (
	"fmt"

	"gonum.org/v1/gonum/stat"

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
	index  *nearest.Index
	k, tau int
	floor  float64
	// Trust weighs each sample's part in its neighbours' ellipsoids. If it is nil, all count the same.
	Trust []float64
}

// NewFlow returns the fit to the k nearest states and to those within tau samples in time.
func NewFlow(states signal.Signal, index *nearest.Index, k, tau int) *Flow {
	variance := 0.0
	for c := range states.Dim() {
		variance += stat.PopVariance(states.Channel(c), nil)
	}
	if !(variance > 1e-280) {
		variance = 1 // all states are one point, and any shape will do
	}
	return &Flow{states: states, index: index, k: k, tau: min(tau, states.Len()), floor: floorShare * variance}
}

// CheckDim refuses states with too many dimensions for ellipsoids.
func CheckDim(states signal.Signal) error {
	if states.Dim() > MaxDim {
		return fmt.Errorf("the states have %d dimensions, and ellipsoids take at most %d: "+
			"choose fewer columns or a smaller embedding", states.Dim(), MaxDim)
	}
	return nil
}

// Support returns the samples near sample i in time, itself included, and in space.
func (f *Flow) Support(i int) (temporal, spatial []int) {
	from, to := f.window(i)
	for j := from; j < to; j++ {
		temporal = append(temporal, j)
	}
	for _, neighbour := range f.index.Nearest(i, f.k, nil) {
		spatial = append(spatial, neighbour.Sample)
	}
	return temporal, spatial
}

func (f *Flow) window(i int) (from, to int) { return max(0, i-f.tau), min(f.states.Len(), i+f.tau+1) }

// Fit sets Σ to the second moment, about sample i itself, of the union of its two kinds of neighbour.
func (f *Flow) Fit(i int, into *Ellipsoid) {
	clear(into.Sigma)
	centre, total := f.states.At(i), 0.0
	add := func(j int) {
		weight := 1.0
		if f.Trust != nil {
			weight = f.Trust[j]
		}
		into.Add(weight, centre, f.states.At(j))
		total += weight
	}
	from, to := f.window(i)
	for j := from; j < to; j++ {
		add(j)
	}
	var buffer [64]nearest.Neighbour
	for _, neighbour := range f.index.Nearest(i, f.k, buffer[:0]) {
		if neighbour.Sample < from || neighbour.Sample >= to {
			add(neighbour.Sample)
		}
	}
	for at := range into.Sigma {
		into.Sigma[at] /= total
	}
	into.Finish(f.floor)
}
