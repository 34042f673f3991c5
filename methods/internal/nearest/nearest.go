// Package nearest finds the samples of a trajectory that lie close to one of them, within a horizon in time.
//
// Consecutive samples lie close together, so a ball round each short run of them rules most runs out at once.
// Unlike a k-d tree, this can be limited in time and can break ties by index.
package nearest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

const (
	runLength = 16
	// slack keeps rounding from ruling out a sample that lies exactly at the radius.
	slack = 1 + 1e-9
)

// Index answers queries about one trajectory. It is safe for concurrent use.
type Index struct {
	points  signal.Signal
	horizon int
	centres signal.Signal // of each run
	radii   []float64
}

// New indexes points. A sample's neighbours are sought at most horizon samples before and after it.
func New(points signal.Signal, horizon int) *Index {
	runs := (points.Len() + runLength - 1) / runLength
	index := &Index{points, min(horizon, points.Len()), signal.New(runs, points.Channels...), make([]float64, runs)}
	for run := range runs {
		members := points.Slice(run*runLength, min((run+1)*runLength, points.Len()))
		centre := index.centres.At(run)
		for i := range members.Len() {
			floats.AddScaled(centre, 1/float64(members.Len()), members.At(i))
		}
		for i := range members.Len() {
			index.radii[run] = max(index.radii[run], math.Sqrt(SquaredDistance(centre, members.At(i))))
		}
	}
	return index
}

// Span returns the samples within the horizon of sample i: from the first up to but not including the second.
func (x *Index) Span(i int) (from, to int) {
	return max(0, i-x.horizon), min(x.points.Len(), i+x.horizon+1)
}

// Runs calls visit, in order, with ranges of samples that hold all those within radius of sample i and its horizon.
func (x *Index) Runs(i int, radius float64, visit func(from, to int)) {
	from, to := x.Span(i)
	point := x.points.At(i)
	for run := from / runLength; run*runLength < to; run++ {
		if x.mayReach(run, point, radius) {
			visit(max(from, run*runLength), min(to, (run+1)*runLength))
		}
	}
}

// FirstEntry returns the least lag, from minLag on and within the horizon, at which the trajectory enters a
// neighbourhood of sample i from outside, or 0 if it does not.
func (x *Index) FirstEntry(i, minLag int, inside func(j int) bool) int {
	_, end := x.Span(i)
	wasInside := true
	for j := i + max(1, minLag) - 1; j < end; j++ {
		isInside := inside(j)
		if isInside && !wasInside {
			return j - i
		}
		wasInside = isInside
	}
	return 0
}

func (x *Index) mayReach(run int, point []float64, radius float64) bool {
	reach := (radius + x.radii[run]) * slack
	d := len(point)
	return SquaredDistance(point, x.centres.Values[run*d:(run+1)*d]) <= reach*reach
}

// Neighbour is a sample with its squared distance from the one asked about.
type Neighbour struct {
	Sample  int
	Squared float64
}

// Nearest returns the k nearest other samples to sample i, nearest first and ties by index, or all if there are
// fewer. It reuses the memory of found.
func (x *Index) Nearest(i, k int, found []Neighbour) []Neighbour {
	found = found[:0]
	if k <= 0 {
		return found
	}
	from, to := x.Span(i)
	point, d := x.points.At(i), x.points.Dim()
	radius := math.Inf(1)
	search := func(run int) {
		if run*runLength >= to || (run+1)*runLength <= from || !x.mayReach(run, point, radius) {
			return
		}
		for j := max(from, run*runLength); j < min(to, (run+1)*runLength); j++ {
			candidate := Neighbour{j, SquaredDistance(point, x.points.Values[j*d:(j+1)*d])}
			if j != i && (len(found) < k || candidate.before(found[k-1])) {
				found = insert(found, candidate, k)
			}
		}
		if len(found) == k {
			radius = math.Sqrt(found[k-1].Squared)
		}
	}
	// Outwards from the sample's own run, which gives a tight radius at once.
	own := i / runLength
	search(own)
	for step := 1; step <= x.horizon/runLength+1; step++ {
		search(own - step)
		search(own + step)
	}
	return found
}

func (a Neighbour) before(b Neighbour) bool {
	return a.Squared < b.Squared || a.Squared == b.Squared && a.Sample < b.Sample
}

// insert puts candidate in its place in a sorted list of at most k.
func insert(found []Neighbour, candidate Neighbour, k int) []Neighbour {
	if len(found) < k {
		found = slices.Grow(found, 1)[:len(found)+1]
	}
	at := len(found) - 1
	for ; at > 0 && candidate.before(found[at-1]); at-- {
		found[at] = found[at-1]
	}
	found[at] = candidate
	return found
}

// SquaredDistance returns the squared Euclidean distance between a and b.
func SquaredDistance(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	for c, v := range a {
		sum += (v - b[c]) * (v - b[c])
	}
	return sum
}
