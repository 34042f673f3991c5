package persistence

import (
	"math"
	"math/rand/v2"
	"slices"
)

// firstStride is the size of the first batch of edges, for each vertex.
const firstStride = 12

// ladder is a sorted random sample of the edges. About as many edges lie between each rung and the next, so it tells
// where a batch of a given size ends. It decides how the work is cut up, and never the result.
type ladder struct {
	rungs []moment
	least int // the rungs in the smallest batch
}

func newLadder(edges *Edges) ladder {
	var l ladder
	n, random := edges.n, rand.New(rand.NewPCG(1, 1))
	for range n {
		if u, v := random.IntN(n), random.IntN(n); u != v && edges.At(u, v) >= 0 {
			l.rungs = append(l.rungs, edges.moment(pairOf(u, v)))
		}
	}
	slices.SortFunc(l.rungs, moment.compare)
	l.least = 1 + min(2*firstStride, n/8)
	return l
}

// height returns how many rungs are no later than m.
func (l ladder) height(m moment) int {
	i, _ := slices.BinarySearchFunc(l.rungs, moment{m.scale, min(m.pair, lastPair-1) + 1}, moment.compare)
	return i
}

// climb returns the moment that is a number of rungs after from, or end if that is earlier.
func (l ladder) climb(from moment, rungs int, end moment) moment {
	if i := l.height(from) + rungs; i < len(l.rungs) && l.rungs[i].before(end) {
		return l.rungs[i]
	}
	return end
}

// bulk returns scales between which nearly all edges lie.
func (l ladder) bulk() (low, high float64) {
	if len(l.rungs) == 0 {
		return 0, math.MaxFloat64
	}
	const margin = 16
	return l.rungs[0].scale / margin, l.rungs[len(l.rungs)-1].scale * margin
}
