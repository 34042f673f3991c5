package persistence

import "math/bits"

// span is the edges between two moments.
type span struct {
	edges         *Edges
	behind, ahead graph // all edges up to each moment
}

// fresh returns the vertices before u that the span joins to it, in the memory of room.
func (s span) fresh(u int, room bitset) bitset {
	room = append(room[:0], s.ahead.before(u)...)
	room.remove(s.behind.of(u))
	if u%64 != 0 {
		room[len(room)-1] &= 1<<(u%64) - 1
	}
	return room
}

// witness returns a vertex with earlier edges to both ends of m, or -1.
func (s span) witness(m moment) int {
	u, v := m.pair.high(), m.pair.low()
	// The neighbours that v already has come first, as they are the likeliest to serve for others.
	for _, nearV := range [...]bitset{s.behind.of(v), s.ahead.of(v)} {
		for k, word := range s.ahead.of(u) {
			for both := word & nearV[k]; both != 0; both &= both - 1 {
				w := k<<6 + bits.TrailingZeros64(both)
				if s.edges.moment(pairOf(u, w)).before(m) && (s.behind.of(v).has(w) || s.edges.moment(pairOf(v, w)).before(m)) {
					return w
				}
			}
		}
	}
	return -1
}
