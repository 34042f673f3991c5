package persistence

import (
	"math"
	"math/bits"
	"slices"
)

// sorter puts edges in order by a radix sort from the most significant digit, and an insertion sort of what that leaves
// (Knuth, TAOCP vol. 3, 5.2.5). It keeps its memory from call to call.
type sorter struct {
	sorted []filteredEdge
	counts [1 << mostDigitBits]int32
}

const (
	shortRun      = 24 // the most edges that an insertion sort is left with
	mostDigitBits = 15 // more counts would not fit the cache
)

// sort returns the edges of all buckets, which must differ, in order. They are valid until the next call.
func (s *sorter) sort(buckets ...[]filteredEdge) []filteredEdge {
	total := 0
	for _, bucket := range buckets {
		total += len(bucket)
	}
	if cap(s.sorted) < total {
		s.sorted = allocate[filteredEdge](2 * total)
	}
	sorted := s.sorted[:total]
	s.distribute(sorted, buckets)
	for i := 1; i < total; i++ {
		if m := sorted[i]; m.before(sorted[i-1]) {
			at := i
			for ; at > 0 && m.before(sorted[at-1]); at-- {
				sorted[at] = sorted[at-1]
			}
			sorted[at] = m
		}
	}
	return sorted
}

// distribute moves the edges into short runs, which are in order among themselves. It overwrites the buckets. The digit
// has about as many values as there are edges, spread over the range of their scales.
func (s *sorter) distribute(into []filteredEdge, buckets [][]filteredEdge) {
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, bucket := range buckets {
		for _, m := range bucket {
			low, high = min(low, magnitude(m.scale)), max(high, magnitude(m.scale))
		}
	}
	if low >= high {
		s.distributeTies(into, buckets, math.Float64frombits(high))
		return
	}
	shift := max(0, bits.Len64(high-low)-min(bits.Len(uint(len(into))), mostDigitBits)) & 63
	digits := int((high-low)>>shift) + 1
	counts := s.counts[:digits]
	clear(counts)
	for _, bucket := range buckets {
		for _, m := range bucket {
			counts[(magnitude(m.scale)-low)>>shift]++
		}
	}
	var long [][]filteredEdge
	var start int32
	for digit, count := range counts {
		if count > shortRun {
			long = append(long, into[start:start+count])
		}
		counts[digit], start = start, start+count
	}
	for _, bucket := range buckets {
		for _, m := range bucket {
			at := &counts[(magnitude(m.scale)-low)>>shift]
			into[*at] = m
			*at++
		}
	}
	for _, run := range long {
		s.distribute(run, setAside(run, buckets))
	}
}

// distributeTies lets their indices stand in for the scale that some edges share.
func (s *sorter) distributeTies(into []filteredEdge, buckets [][]filteredEdge, scale float64) {
	if len(into) <= shortRun {
		copy(into, slices.Concat(buckets...))
		return
	}
	for _, bucket := range buckets {
		for k, m := range bucket {
			bucket[k].scale = math.Float64frombits(magnitude(1) + uint64(m.index))
		}
	}
	s.distribute(into, buckets)
	for k := range into {
		into[k].scale = scale
	}
}

// setAside copies a run into the memory of buckets that have been read.
func setAside(run []filteredEdge, buckets [][]filteredEdge) (copied [][]filteredEdge) {
	for i := 0; len(run) > 0; i++ {
		count := copy(buckets[i], run)
		copied, run = append(copied, buckets[i][:count]), run[count:]
	}
	return copied
}
