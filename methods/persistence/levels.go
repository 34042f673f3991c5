package persistence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/internal/progress"
)

// levels is a bit-sliced index (O'Neil and Quass 1997) of the edges: which of up to 256 ranges each scale lies in. That
// gives the graph at the end of any range without a scale, and tells which edges to ask the source for again within one.
type levels struct {
	source Source
	n      int
	// A scale's code rises in equal steps of its upper bits, so nearly of its logarithm.
	base  int32
	shift uint
	// With fewer than eight planes, consecutive codes share a level.
	planes  int
	levelOf [256]uint8
	ends    []float64 // the greatest scale of each level; the last is +Inf
	// The tiles on and under the diagonal, each as one plane for each bit of the level. The bits are complemented, so
	// that what is no edge is at the last level.
	tiles []tile

	bracketed atomic.Bool // the source gave bounds for scales, so these are costly
	doubts    [][]doubt   // for each row of tiles, in order
	lookups   []lookup    // one for each task
}

func newLevels(ctx context.Context, source Source, q quantiles, planes int) (*levels, error) {
	n, count := source.Len(), 1<<planes
	low, high := q.bulk()
	l := &levels{source: source, n: n, base: upperBits(low), planes: planes}
	l.shift = uint(bits.Len32(uint32(upperBits(high)-l.base) / math.MaxUint8))
	for code := range math.MaxUint8 {
		l.levelOf[code] = uint8(len(l.ends))
		// Shared levels are equal steps in the root of the rank: narrowest among the short edges, which are all sorted.
		end, steps := l.codeEnd(code), len(l.ends)+1
		if planes == 8 || steps < count && q.rank(filteredEdge{end, lastIndex})*count*count >= steps*steps*len(q) {
			l.ends = append(l.ends, end)
		}
	}
	l.levelOf[math.MaxUint8] = uint8(len(l.ends))
	l.ends = append(l.ends, math.Inf(1))

	rows := tilesFor(n)
	l.tiles = allocate[tile](rows * (rows + 1) / 2 * planes)
	l.doubts = make([][]doubt, rows)
	l.lookups = slices.Repeat([]lookup{{source: source}}, l.tasks())
	invalid := make([]error, rows)
	var done atomic.Int64
	err := parallel.For(ctx, rows, 1, func(turn, _ int) {
		row := rows - 1 - turn // the longest first
		invalid[row] = l.fill(ctx, row)
		progress.Report(ctx, "edge scales", int(done.Add(int64(row+1))), rows*(rows+1)/2)
	})
	return l, cmp.Or(err, cmp.Or(invalid...))
}

// codeEnd returns the greatest scale that has a code, of those that are not the last.
func (l *levels) codeEnd(code int) float64 {
	next := min(int64(l.base)+int64(code+1)<<l.shift, int64(upperBits(math.Inf(1))))
	return math.Float64frombits(uint64(next)<<32 - 1)
}

func (l *levels) tile(row, column int) []tile {
	return l.tiles[(row*(row+1)/2+column)*l.planes:][:l.planes]
}

// stripWidth is the number of vertices whose data stay in the cache while a row of tiles is measured against them.
const stripWidth = 256

// strip is the codes of the edges from 64 vertices to stripWidth others.
type strip [64][stripWidth]uint8

// filling is the memory for one row of tiles.
type filling struct {
	codes     strip
	lowCodes  [stripWidth]uint8
	low, high [stripWidth]float64
	open      lookup
	doubts    []doubt
}

var fillings = sync.Pool{New: func() any { return new(filling) }}

// fill finds the levels of one row of tiles. It asks for a scale only where the bounds leave its level wide open.
func (l *levels) fill(ctx context.Context, row int) (invalid error) {
	top, bottom := 64*row, min(64*row+64, l.n)
	f, bracketed := fillings.Get().(*filling), false
	defer fillings.Put(f)
	f.doubts = f.doubts[:0]
	codes, lowCodes, low, high, open := &f.codes, &f.lowCodes, &f.low, &f.high, &f.open
	defer func() { open.source, open.use = nil, nil }()
	open.source, open.use = l.source, func(edges []Edge, scales []float64) {
		for k, e := range edges {
			if !l.encode(codes[e.V-top][e.U%stripWidth:], scales[k:k+1]) && invalid == nil {
				invalid = fmt.Errorf("the edge between vertices %d and %d has scale %v: it must be 0 or more", e.U, e.V, scales[k])
			}
		}
	}
	for first := 0; first < bottom && ctx.Err() == nil; first += stripWidth {
		for v := bottom - 1; v >= top; v-- { // as the rows of tiles go, since a source may start from its last row
			own, count := &codes[v-top], min(v-first, stripWidth)
			for k := count; k < stripWidth; k++ {
				own[k] = math.MaxUint8
			}
			if count == 0 {
				continue
			}
			exact := l.source.Bounds(low[:count], high[:count], first, v)
			if exact && l.encode(own[:], low[:count]) {
				continue
			}
			bracketed = true
			if exact || !l.encode(lowCodes[:], low[:count]) || !l.encode(own[:], high[:count]) {
				for k := range count {
					lowCodes[k], own[k] = 0, math.MaxUint8
				}
			}
			f.sift(lowCodes, own, first, count, v, l.widestDoubt())
		}
		open.flush()
		l.store(codes, row, first/64)
	}
	if bracketed {
		l.bracketed.Store(true)
		l.doubts[row] = byLowest(f.doubts)
	}
	return invalid
}

// widestDoubt is 0 where levels are so few that nearly each ends in a cut.
func (l *levels) widestDoubt() int { return widestDoubt * int(bit(l.planes == 8)) }

// slack returns the most by which the level that an edge is given exceeds its true one.
func (l *levels) slack() int { return l.widestDoubt() * int(bit(l.bracketed.Load())) }

// encode finds the level of each scale, and reports whether all are 0 or more.
func (l *levels) encode(codes []uint8, scales []float64) (valid bool) {
	valid = quantise(codes, scales, l.base, l.shift)
	if l.planes < 8 {
		for k, code := range codes[:len(scales)] {
			codes[k] = l.levelOf[code]
		}
	}
	return valid
}

func (l *levels) store(codes *strip, row, firstColumn int) {
	for column := firstColumn; column < min(firstColumn+stripWidth/64, row+1); column++ {
		planes := l.tile(row, column)
		for i := range min(64, l.n-64*row) {
			slice(planes, i, (*[64]uint8)(codes[i][64*(column-firstColumn):]))
		}
	}
}

// at returns the level that an edge is given.
func (l *levels) at(p edgeIndex) (level int) {
	planes := l.tile(p.high()>>6, p.low()>>6)
	for k := range planes {
		level |= int(^planes[k][p.high()&63] >> (p.low() & 63) & 1 << k)
	}
	return level
}

func (l *levels) set(p edgeIndex, level uint8) {
	planes := l.tile(p.high()>>6, p.low()>>6)
	for changed := uint8(l.at(p)) ^ level; changed != 0; changed &= changed - 1 {
		planes[bits.TrailingZeros8(changed)][p.high()&63] ^= 1 << (p.low() & 63)
	}
}

// split returns the number of levels that are wholly no later than m, and the number that are in part.
func (l *levels) split(m filteredEdge) (whole, begun int) {
	whole, found := slices.BinarySearch(l.ends, m.scale)
	if found && m.index == lastIndex {
		return whole + 1, whole + 1
	}
	return whole, whole + 1
}

// mark marks the edges of a tile that are in the first count levels.
func (l *levels) mark(marks *tile, row, column, count int) {
	if count < len(l.ends) {
		markBelow(marks, l.tile(row, column), count)
		return
	}
	for i := range marks {
		marks[i] = 0
		if v := 64*row + i; v < l.n {
			marks[i] = 1<<min(v-64*column, 64) - 1
		}
	}
}

// rowsPerTask is in tiles. Their mirror images fill whole cache lines, so that no two cores write to one.
const rowsPerTask = wordsPerBlock

// eachTile visits the tiles on all cores. start is called for each task, and returns what to do for a tile and after
// the last.
func (l *levels) eachTile(ctx context.Context, start func(task int) (visit func(row, column int), finish func())) error {
	return parallel.For(ctx, l.tasks(), 1, func(turn, _ int) {
		task := l.tasks() - 1 - turn // the longest first
		top, bottom := task*rowsPerTask, min((task+1)*rowsPerTask, tilesFor(l.n))
		visit, finish := start(task)
		for column := 0; column < bottom && ctx.Err() == nil; column++ {
			for row := max(top, column); row < bottom; row++ {
				visit(row, column)
			}
		}
		finish()
	})
}

func (l *levels) tasks() int { return (tilesFor(l.n) + rowsPerTask - 1) / rowsPerTask }

// grow makes g the graph of the edges up to end, given the graph of some of them.
func (l *levels) grow(ctx context.Context, g, known graph, end filteredEdge) error {
	whole, begun := l.split(end)
	return l.eachTile(ctx, func(task int) (func(row, column int), func()) {
		l.settle(task, begun)
		var marks, open, taken tile
		doubtful := &l.lookups[task]
		doubtful.use = func(edges []Edge, scales []float64) {
			for k, e := range edges {
				if !end.before(filtered(e, scales[k])) {
					g.join(e.U, e.V)
				}
			}
		}
		return func(row, column int) {
			l.mark(&marks, row, column, whole)
			if begun == whole {
				g.write(&marks, row, column)
				return
			}
			l.mark(&open, row, column, begun)
			known.read(&taken, row, column)
			for i := range open {
				marks[i] |= taken[i] & open[i]
				open[i] &^= marks[i]
			}
			g.write(&marks, row, column)
			doubtful.addTile(&open, row, column)
		}, doubtful.flush
	})
}

// collect fills a bucket for each task with the edges up to end that taken lacks.
func (l *levels) collect(ctx context.Context, buckets [][]filteredEdge, taken graph, end filteredEdge) error {
	_, begun := l.split(end)
	return l.eachTile(ctx, func(task int) (func(row, column int), func()) {
		l.settle(task, begun)
		var marks tile
		bucket := buckets[task][:0]
		fresh := &l.lookups[task]
		fresh.use = func(edges []Edge, scales []float64) {
			for k, e := range edges {
				if m := filtered(e, scales[k]); !end.before(m) {
					bucket = append(bucket, m)
				}
			}
		}
		visit := func(row, column int) {
			l.mark(&marks, row, column, begun)
			taken.subtract(&marks, row, column)
			fresh.addTile(&marks, row, column)
		}
		return visit, func() { fresh.flush(); buckets[task] = bucket }
	})
}
