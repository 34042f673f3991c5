package persistence

import (
	"context"
	"math/bits"
	"slices"

	"flowtopo/methods/internal/parallel"
)

// key is an edge in a batch: its pair in the lower half, and above that a rank that never falls as its scale rises.
// That is half the size of a moment, and the few edges that share a rank are put in order afterwards.
type key uint64

// A rank is the number of a part, small enough to be sorted within the cache, and then two digits.
const (
	partSize  = 2048
	mostParts = 1 << 10
	digitBits = 9
	digits    = 1 << digitBits
)

func (k key) pair() pair   { return pair(k) }
func (k key) rank() uint32 { return uint32(k >> 32) }
func (k key) part() int    { return int(k >> (32 + 2*digitBits)) }

// ranking spreads the ranks over the scales of one batch.
type ranking struct {
	low, high uint64
	shift     int
	parts     int
}

// newRanking is for about size edges, most of which lie between low and high.
func newRanking(low, high float64, size int) ranking {
	r := ranking{low: magnitude(low), high: max(magnitude(low), magnitude(high))}
	partBits := bits.Len(uint(min(size/partSize, mostParts-1)))
	r.shift = max(0, bits.Len64(r.high-r.low)-partBits-2*digitBits)
	r.parts = r.key(high, 0).part() + 1
	return r
}

func (r ranking) key(scale float64, p pair) key {
	return key((min(max(magnitude(scale), r.low), r.high)-r.low)>>(r.shift&63))<<32 | key(p)
}

// pile is the keys of some consecutive rows, in the order of their pairs.
type pile struct {
	keys    []key
	counts  [mostParts]int32 // of the keys in each part
	invalid bool             // a scale is negative or NaN
}

func (p *pile) reset() { p.keys, p.counts = p.keys[:0], [mostParts]int32{} }

// add takes the marked edges of a row.
func (p *pile) add(row []float64, marks bitset, r ranking) {
	keys, high := slices.Grow(p.keys, marks.count()), pair(len(row))<<16
	for k, word := range marks {
		for ; word != 0; word &= word - 1 {
			v := k<<6 + bits.TrailingZeros64(word)
			if !(row[v] >= 0) {
				p.invalid = true
			}
			edge := r.key(row[v], high|pair(v))
			p.counts[edge.part()%mostParts]++
			keys = append(keys, edge)
		}
	}
	p.keys = keys
}

// sortPiles returns the keys of all piles in the order of their edges. It reuses the memory of sorted.
func sortPiles(ctx context.Context, sorted []key, piles []pile, parts int, edges *Edges) ([]key, error) {
	starts := make([]int32, parts+1)
	for part := range parts {
		next := starts[part]
		for i := range piles {
			piles[i].counts[part], next = next, next+piles[i].counts[part]
		}
		starts[part+1] = next
	}
	sorted = slices.Grow(sorted[:0], int(starts[parts]))[:starts[parts]]
	err := parallel.For(ctx, len(piles), 4, func(from, to int) {
		for i := from; i < to; i++ {
			places := &piles[i].counts
			for _, k := range piles[i].keys {
				sorted[places[k.part()%mostParts]] = k
				places[k.part()%mostParts]++
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return sorted, parallel.For(ctx, parts, max(1, parts/8), func(from, to int) {
		var s partSorter
		for part := from; part < to; part++ {
			s.byRank(sorted[starts[part]:starts[part+1]])
			s.orderTies(sorted[starts[part]:starts[part+1]], edges)
		}
	})
}

// partSorter keeps its memory from part to part.
type partSorter struct {
	spare  []key
	places []int32
	tied   []moment
}

// byRank is a stable radix sort on the two digits.
func (s *partSorter) byRank(keys []key) {
	if len(keys) < digits/16 {
		slices.Sort(keys)
		return
	}
	var low, high [digits]int32
	for _, k := range keys {
		low[k>>32%digits]++
		high[k>>(32+digitBits)%digits]++
	}
	var lowStart, highStart int32
	for d := range digits {
		low[d], lowStart = lowStart, lowStart+low[d]
		high[d], highStart = highStart, highStart+high[d]
	}
	spare := slices.Grow(s.spare[:0], len(keys))[:len(keys)]
	for _, k := range keys {
		spare[low[k>>32%digits]] = k
		low[k>>32%digits]++
	}
	for _, k := range spare {
		keys[high[k>>(32+digitBits)%digits]] = k
		high[k>>(32+digitBits)%digits]++
	}
	s.spare = spare
}

// orderTies sorts each run of equal ranks by the scales themselves.
func (s *partSorter) orderTies(keys []key, edges *Edges) {
	places := s.places[:0]
	for i := 1; i < len(keys); i++ {
		if keys[i].rank() == keys[i-1].rank() {
			if len(places) == 0 || places[len(places)-1] != int32(i-1) {
				places = append(places, int32(i-1))
			}
			places = append(places, int32(i))
		}
	}
	tied := slices.Grow(s.tied[:0], len(places))[:len(places)]
	for k, i := range places { // a loop of its own, so that the cache misses overlap
		tied[k] = edges.moment(keys[i].pair())
	}
	for end := 0; end < len(places); {
		start, rank, inOrder := end, keys[places[end]].rank(), true
		for end++; end < len(places) && keys[places[end]].rank() == rank; end++ {
			inOrder = inOrder && tied[end-1].scale <= tied[end].scale
		}
		if !inOrder {
			slices.SortFunc(tied[start:end], moment.compare)
			for k := start; k < end; k++ {
				keys[places[k]] = key(rank)<<32 | key(tied[k].pair)
			}
		}
	}
	s.places, s.tied = places, tied
}
