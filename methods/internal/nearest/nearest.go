// Package nearest finds the samples of a trajectory that lie close to one of them, within a horizon in time.
//
// Consecutive samples lie close together, so a ball round each short run of them rules most runs out at once.
// Unlike a k-d tree, this can be limited in time and can break ties by index.
package nearest

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

const (
	runLength = TileWidth
	// slack keeps rounding from ruling out a sample that lies exactly at the radius.
	slack = 1 + 1e-9
)

// Index answers queries about one trajectory. It is safe for concurrent use.
type Index struct {
	points  signal.Signal
	horizon int
	centres signal.Signal // of each run
	radii   []float64
	tiles   func() (points, centres Tiles)
	// reaches holds, for each run, the distance that the last search from it needed. It is the next one's first guess.
	reaches []atomic.Uint64
}

// New indexes points. A sample's neighbours are sought at most horizon samples before and after it.
func New(points signal.Signal, horizon int) *Index {
	runs := (points.Len() + runLength - 1) / runLength
	index := &Index{
		points: points, horizon: min(horizon, points.Len()),
		centres: signal.New(runs, points.Channels...), radii: make([]float64, runs), reaches: make([]atomic.Uint64, runs),
	}
	index.tiles = sync.OnceValues(func() (Tiles, Tiles) { return NewTiles(points), NewTiles(index.centres) })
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
	from, to := x.Span(i)
	if k = min(k, to-from-1); k <= 0 {
		return found[:0]
	}
	memory := searches.Get().(*search)
	defer searches.Put(memory)

	// The k samples next in time give a radius that is sure to do. A tighter one that did for a sample nearby is tried first.
	sure, first := 0.0, max(from, min(i-k/2, to-k-1))
	run, point := i/runLength, x.points.At(i)
	guess := math.Float64frombits(cmp.Or(x.reaches[run].Load(), x.reaches[max(run-1, 0)].Load()))
	const widening = 1.25 // of the squared radius
	limit := widening * guess
	for tries := 0; ; tries++ {
		if limit == 0 || tries == 3 {
			for j := first; j <= first+k; j++ {
				sure = max(sure, SquaredDistance(point, x.points.At(j)))
			}
			limit = sure
		}
		if x.within(memory, i, limit); len(memory.candidates) >= k || limit == sure {
			break
		}
		limit *= widening * widening * float64(1+tries)
	}
	found = memory.nearest(k, limit, found)
	x.reaches[run].Store(math.Float64bits(found[len(found)-1].Squared))
	return found
}

// search is the memory of one query.
type search struct {
	candidates []Neighbour // in the order of their samples
	sorted     []Neighbour
	centres    []float64
	reached    []int // the first samples of runs
}

var searches = sync.Pool{New: func() any { return new(search) }}

// within lists the other samples, within the horizon, whose squared distance from sample i is at most limit.
func (x *Index) within(s *search, i int, limit float64) {
	points, centres := x.tiles()
	from, to := x.Span(i)
	point, radius := x.points.At(i), math.Sqrt(limit)
	firstRun := from / runLength / TileWidth * TileWidth
	radii := x.radii[firstRun : (to-1)/runLength+1]
	s.centres = slices.Grow(s.centres[:0], len(radii))[:len(radii)]
	centres.Squares(s.centres, point, firstRun)
	reached, count := slices.Grow(s.reached[:0], len(radii))[:len(radii)], 0
	for r, squared := range s.centres {
		reached[count] = (firstRun + r) * runLength // written first, so that this takes no branch
		if reach := (radius + radii[r]) * slack; !(squared > reach*reach) {
			count++
		}
	}
	s.reached, s.candidates = reached[:count], s.candidates[:0]
	var squares [runLength]float64
	for _, start := range s.reached {
		for marks := markWithin(&squares, point, points[start*len(point):], limit); marks != 0; marks &= marks - 1 {
			if j := start + bits.TrailingZeros(marks); from <= j && j < to && j != i {
				s.candidates = append(s.candidates, Neighbour{j, squares[j-start]})
			}
		}
	}
}

// nearest returns the first k candidates by a stable bucket sort, in the memory of found.
func (s *search) nearest(k int, limit float64, found []Neighbour) []Neighbour {
	const buckets = 128
	var starts [buckets + 1]int32
	perSquare := min((buckets-1)/limit, math.MaxFloat64)
	for _, c := range s.candidates {
		starts[uint(c.Squared*perSquare)%buckets+1]++
	}
	needed := len(s.candidates)
	for b := range buckets {
		if starts[b+1] += starts[b]; int(starts[b+1]) >= k {
			needed = min(needed, int(starts[b+1]))
		}
	}
	s.sorted = slices.Grow(s.sorted[:0], len(s.candidates))[:len(s.candidates)]
	for _, c := range s.candidates {
		at := &starts[uint(c.Squared*perSquare)%buckets]
		s.sorted[*at] = c
		*at++
	}
	found = slices.Grow(found[:0], k)
	for _, c := range s.sorted[:needed] {
		if len(found) < k {
			found = append(found, c)
		} else if c.Squared >= found[k-1].Squared {
			continue
		}
		at := len(found) - 1
		for ; at > 0 && c.Squared < found[at-1].Squared; at-- {
			found[at] = found[at-1]
		}
		found[at] = c
	}
	return found
}
