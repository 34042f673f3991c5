package persistence

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// quantiles is a sorted random sample of about n edges, so each stands for n/2 of all, as the splitters of a sample sort
// do (Frazer and McKellar 1970). It decides how the work is cut up, and never the result.
type quantiles []filteredEdge

func newQuantiles(source Source) quantiles {
	n, random := source.Len(), rand.New(rand.NewPCG(1, 1))
	sample, taken := make([]filteredEdge, 0, n), make(map[edgeIndex]bool, n)
	for range n {
		if u, v := random.IntN(n), random.IntN(n); u != v && !taken[indexOf(u, v)] {
			sample, taken[indexOf(u, v)] = append(sample, filteredEdge{index: indexOf(u, v)}), true
		}
	}
	lookUp(source, sample)
	sample = slices.DeleteFunc(sample, func(m filteredEdge) bool { return !(m.scale >= 0) })
	return new(sorter).sort(sample)
}

// rank returns how many of the sample are no later than m.
func (q quantiles) rank(m filteredEdge) int {
	i, found := slices.BinarySearchFunc(q, m, filteredEdge.compare)
	return i + int(bit(found))
}

// bulk returns positive, finite scales between which nearly all such edges lie.
func (q quantiles) bulk() (low, high float64) {
	q = q[q.rank(filteredEdge{0, lastIndex}):q.rank(filteredEdge{math.MaxFloat64, lastIndex})]
	if len(q) == 0 {
		return 1, 1
	}
	// The shortest edges are reduced together in any case, and the longest are seldom reached.
	return q[min(4, len(q)/8)].scale, q[len(q)-1-len(q)/64].scale
}

// cut is where one band of edges ends and the next begins.
type cut struct {
	filteredEdge
	rank  int
	level bool // a level ends here, so the graph up to here takes no scale to find
}

// cuts are in order. The first is before every edge.
type cuts []cut

// newCuts makes bands of at least width quantiles, up to end. It splits only a level that would make several.
func newCuts(q quantiles, levelEnds []float64, width int, end filteredEdge) cuts {
	const widestLevel = 6 // in widths
	all := cuts{{filteredEdge: filteredEdge{scale: -1}}}
	for _, scale := range levelEnds {
		next := cut{filteredEdge: filteredEdge{scale, lastIndex}, level: true}
		if !next.before(end) {
			next = cut{filteredEdge: end}
		}
		next.rank = q.rank(next.filteredEdge)
		from := all[len(all)-1].rank
		if next.rank-from > widestLevel*width {
			for rank := from + width; rank < next.rank-width/2; rank += width {
				all = append(all, cut{filteredEdge: q[rank-1], rank: rank})
			}
		}
		if next.filteredEdge == end {
			return append(all, next)
		}
		if next.rank-from >= width {
			all = append(all, next)
		}
	}
	panic("the last level has an end")
}

// after returns the first cut that is at least the given number of quantiles after cut i, or else the last.
func (c cuts) after(i, count int) int {
	k, _ := slices.BinarySearchFunc(c, c[i].rank+count, func(c cut, rank int) int { return cmp.Compare(c.rank, rank) })
	return min(max(k, i+1), len(c)-1)
}

// about returns a cut about the given number of quantiles after cut i: the end of a level, if one is near.
func (c cuts) about(i, count int) int {
	to := c.after(i, count)
	return c.near(to, (i+to)/2, min(to+(to-i)/4+1, len(c)))
}

// before returns the last cut before m.
func (c cuts) before(m filteredEdge) int {
	k, _ := slices.BinarySearchFunc(c, m, func(c cut, m filteredEdge) int { return c.compare(m) })
	return k - 1
}

// near returns the end of a level that is closest to cut i and strictly between two others, or else i.
func (c cuts) near(i, from, to int) int {
	for step := range max(i-from, to-i) {
		for _, k := range [...]int{i - step, i + step} {
			if from < k && k < to && c[k].level {
				return k
			}
		}
	}
	return i
}
