package persistence

import (
	"math"
	"math/bits"
	"slices"
)

// sorter puts moments in order by a radix sort from the most significant digit. It keeps its memory from call to call.
type sorter struct {
	sorted []moment
	counts []int32
}

const (
	shortRun      = 24 // the most moments that an insertion sort is left with
	mostDigitBits = 17 // more counts would not fit the cache
)

// sort returns the moments of all piles, which must differ, in order. They are valid until the next call.
func (s *sorter) sort(piles ...[]moment) []moment {
	total := 0
	for _, pile := range piles {
		total += len(pile)
	}
	if cap(s.sorted) < total {
		s.sorted = allocate[moment](2 * total)
	}
	sorted := s.sorted[:total]
	s.distribute(sorted, piles)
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

// distribute moves the moments into short runs, which are in order among themselves. It overwrites the piles. The digit
// has about as many values as there are moments, spread over the range of their scales.
func (s *sorter) distribute(into []moment, piles [][]moment) {
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, pile := range piles {
		for _, m := range pile {
			low, high = min(low, magnitude(m.scale)), max(high, magnitude(m.scale))
		}
	}
	if low >= high {
		s.distributeTies(into, piles, math.Float64frombits(high))
		return
	}
	shift := max(0, bits.Len64(high-low)-min(bits.Len(uint(len(into))), mostDigitBits)) & 63
	digits := int((high-low)>>shift) + 1
	s.counts = slices.Grow(s.counts[:0], digits)
	counts := s.counts[:digits]
	clear(counts)
	for _, pile := range piles {
		for _, m := range pile {
			counts[(magnitude(m.scale)-low)>>shift]++
		}
	}
	var long [][]moment
	var start int32
	for digit, count := range counts {
		if count > shortRun {
			long = append(long, into[start:start+count])
		}
		counts[digit], start = start, start+count
	}
	for _, pile := range piles {
		for _, m := range pile {
			at := &counts[(magnitude(m.scale)-low)>>shift]
			into[*at] = m
			*at++
		}
	}
	for _, run := range long {
		s.distribute(run, setAside(run, piles))
	}
}

// distributeTies lets their pairs stand in for the scale that some moments share.
func (s *sorter) distributeTies(into []moment, piles [][]moment, scale float64) {
	if len(into) <= shortRun {
		copy(into, slices.Concat(piles...))
		return
	}
	for _, pile := range piles {
		for k, m := range pile {
			pile[k].scale = math.Float64frombits(magnitude(1) + uint64(m.pair))
		}
	}
	s.distribute(into, piles)
	for k := range into {
		into[k].scale = scale
	}
}

// setAside copies a run into the memory of piles that have been read.
func setAside(run []moment, piles [][]moment) (copied [][]moment) {
	for i := 0; len(run) > 0; i++ {
		count := copy(piles[i], run)
		copied, run = append(copied, piles[i][:count]), run[count:]
	}
	return copied
}
