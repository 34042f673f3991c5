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

const (
	rankBits  = 30
	digitBits = rankBits / 3
	digits    = 1 << digitBits
)

func (k key) pair() pair   { return pair(k) }
func (k key) rank() uint32 { return uint32(k >> 32) }

// keyScale spreads the ranks over the scales of one batch.
type keyScale struct {
	low   uint64
	shift int
}

func newKeyScale(low, high float64) keyScale {
	return keyScale{magnitude(low), max(0, bits.Len64(magnitude(high)-magnitude(low))-rankBits)}
}

func (s keyScale) key(scale float64, p pair) key {
	return key((magnitude(scale)-s.low)>>(s.shift&63))<<32 | key(p)
}

// sorter is a radix sort that keeps its memory from batch to batch.
type sorter struct{ keys, spare []key }

// buffer returns room for the keys to be sorted, which must be put there in the order of their pairs.
func (s *sorter) buffer(size int) []key {
	if size > cap(s.keys) {
		room := size + size/4
		both := make([]key, 2*room)
		preferHugePages(both)
		s.keys, s.spare = both[:room:room], both[room:]
	}
	s.keys, s.spare = s.keys[:size], s.spare[:size]
	return s.keys
}

// sort splits the keys by their top digit into parts that fit the cache, and sorts those on all cores.
func (s *sorter) sort(ctx context.Context, edges *Edges) ([]key, error) {
	var ends [digits]int32
	distribute(s.spare, s.keys, 2, &ends)
	return s.spare, parallel.For(ctx, digits, 32, func(from, to int) {
		var scratch [digits]int32
		var ties []moment
		for digit := from; digit < to; digit++ {
			start := int32(0)
			if digit > 0 {
				start = ends[digit-1]
			}
			part, room := s.spare[start:ends[digit]], s.keys[start:ends[digit]]
			if len(part) < digits/16 {
				slices.Sort(part)
			} else {
				distribute(room, part, 0, &scratch)
				distribute(part, room, 1, &scratch)
			}
			ties = orderTies(part, edges, ties)
		}
	})
}

// distribute copies keys in the stable order of one digit of their ranks, and leaves where each digit's keys end.
func distribute(to, from []key, place int, ends *[digits]int32) {
	shift := (32 + place*digitBits) & 63
	clear(ends[:])
	for _, k := range from {
		ends[k>>shift%digits]++
	}
	start := int32(0)
	for digit, count := range ends {
		ends[digit] = start
		start += count
	}
	for _, k := range from {
		end := &ends[k>>shift%digits]
		to[*end] = k
		*end++
	}
}

// orderTies sorts each run of equal ranks by the scales themselves. It returns its scratch space for reuse.
func orderTies(keys []key, edges *Edges, run []moment) []moment {
	for i := 1; i < len(keys); i++ {
		rank := keys[i].rank()
		if rank != keys[i-1].rank() {
			continue
		}
		start := i - 1
		run = run[:0]
		for i = start; i < len(keys) && keys[i].rank() == rank; i++ {
			run = append(run, edges.moment(keys[i].pair()))
		}
		slices.SortFunc(run, moment.compare)
		for j, m := range run {
			keys[start+j] = key(rank)<<32 | key(m.pair)
		}
	}
	return run
}
