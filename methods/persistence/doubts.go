package persistence

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

// Where the bounds of a scale lie in different levels, the edge is given the higher, and noted as a doubt. Most doubts
// never cost a scale, since the filtration is cut at the ends of only a few levels.

// doubt is an edge of a row of tiles, whose level may be up to span above its lowest. Doubts sort by that one.
type doubt uint32

const widestDoubt = 3 // levels

func newDoubt(e Edge, lowest, span uint8) doubt {
	return doubt(lowest)<<24 | doubt(span)<<22 | doubt(e.V&63<<16|e.U)
}

func (d doubt) lowest() int       { return int(d >> 24) }
func (d doubt) highest() int      { return d.lowest() + int(d>>22&widestDoubt) }
func (d doubt) settled() doubt    { return d &^ (widestDoubt << 22) }
func (d doubt) edge(row int) Edge { return Edge{int(d & 0xffff), 64*row + int(d>>16&63)} }

// sift takes the edges to v, from count vertices that start at first, whose bounds differ in level. It notes those that
// are within slack as doubts, while there is room, and asks for the scales of the others.
func (f *filling) sift(low, high *[stripWidth]uint8, first, count, v, slack int) {
	room := 8 * v // doubts then take at most half as much memory as levels
	for start := 0; start < count; start += 64 {
		for differ := differing(low[start:], high[start:]); differ != 0; differ &= differ - 1 {
			k := start + bits.TrailingZeros64(differ)
			switch e, span := (Edge{first + k, v}), high[k]-low[k]; {
			case k >= count:
			case int(span) <= slack && len(f.doubts) < room:
				f.doubts = append(f.doubts, newDoubt(e, low[k], span))
			default:
				f.open.edges = append(f.open.edges, e)
			}
		}
	}
	f.open.flushIfFull()
}

// differing marks where the first 64 codes of a and b differ.
func differing(a, b []uint8) (marks uint64) {
	const lowBits, gather = 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	a, b = a[:64], b[:64]
	for at := 0; at < 64; at += 8 {
		word := binary.LittleEndian.Uint64(a[at:at+8]) ^ binary.LittleEndian.Uint64(b[at:at+8])
		marks |= (word&lowBits + lowBits | word) &^ lowBits * gather >> 56 << at // the top bit of each byte that is not 0
	}
	return marks
}

// byLowest returns a sorted copy, by counting.
func byLowest(doubts []doubt) []doubt {
	var starts [math.MaxUint8 + 2]int
	for _, d := range doubts {
		starts[d.lowest()+1]++
	}
	for level := range math.MaxUint8 {
		starts[level+1] += starts[level]
	}
	sorted := make([]doubt, len(doubts))
	for _, d := range doubts {
		sorted[starts[d.lowest()]] = d
		starts[d.lowest()]++
	}
	return sorted
}

// settle gives their true levels to those of a task's edges that may be in the first count levels, or after them.
func (l *levels) settle(task, count int) {
	open := &l.lookups[task]
	open.use = func(edges []Edge, scales []float64) {
		var codes [lookupSize]uint8
		l.encode(codes[:], scales)
		for k, e := range edges {
			l.set(indexOf(e.U, e.V), codes[k])
		}
	}
	for row := task * rowsPerTask; row < min((task+1)*rowsPerTask, len(l.doubts)); row++ {
		doubts := l.doubts[row]
		k, _ := slices.BinarySearchFunc(doubts, count-widestDoubt, func(d doubt, level int) int { return d.lowest() - level })
		for ; k < len(doubts) && doubts[k].lowest() < count; k++ {
			if doubts[k].highest() >= count {
				open.add(doubts[k].edge(row))
				doubts[k] = doubts[k].settled()
			}
		}
	}
	open.flush()
}
