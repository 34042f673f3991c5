package rqa

import (
	"context"
	"iter"
	"math"
	"math/bits"
	"sync/atomic"

	"flowtopo/methods"
	"flowtopo/methods/internal/parallel"
)

const (
	wordBits = 64
	// tile is the side of the squares in which contacts are computed: all at once, they would take gigabytes.
	tile  = 8 * wordBits
	stage = "finding recurrences"
)

// Plot is a square matrix of bits.
type Plot struct {
	n, stride int
	words     []uint64
}

func emptyPlot(n int) *Plot {
	stride := (n + wordBits - 1) / wordBits
	return &Plot{n: n, stride: stride, words: make([]uint64, n*stride)}
}

// Len returns the number of states.
func (p *Plot) Len() int { return p.n }

// At reports whether state j is a neighbour of state i. It is false outside the plot.
func (p *Plot) At(i, j int) bool {
	return uint(i) < uint(p.n) && uint(j) < uint(p.n) && p.words[i*p.stride+j/wordBits]>>(uint(j)%wordBits)&1 != 0
}

// Neighbours yields the neighbours of state i in rising order.
func (p *Plot) Neighbours(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range p.words[i*p.stride : (i+1)*p.stride] {
			for ; word != 0; word &= word - 1 {
				if !yield(w*wordBits + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// rate returns the share of the cells that is set.
func (p *Plot) rate() float64 {
	cells := 0
	for _, word := range p.words {
		cells += bits.OnesCount64(word)
	}
	return ratio(cells, p.n*p.n)
}

func (p *Plot) set(i, j int) { p.words[i*p.stride+j/wordBits] |= 1 << (j % wordBits) }

func newPlot(ctx context.Context, space methods.Neighbourhoods, scale float64, rule methods.Membership) (*Plot, error) {
	p := emptyPlot(space.Complete())
	if rule == methods.Intersect {
		return p, p.fillContacts(ctx, space, scale)
	}
	var done atomic.Int64
	return p, parallel.For(ctx, p.n, wordBits, func(from, to int) {
		for i := from; i < to; i++ {
			p.fillInside(space, scale, i)
		}
		methods.ReportProgress(ctx, stage, int(done.Add(int64(to-from))), p.n)
	})
}

// fillInside makes the exact test only within the box round the neighbourhood.
func (p *Plot) fillInside(space methods.Neighbourhoods, scale float64, i int) {
	const margin = 1.01 // for the rounding errors of a very flat ellipsoid
	states, shape := space.States(), space.Shape(i)
	centre := states.At(i)
	extent := make([]float64, len(centre))
	for c := range extent {
		extent[c] = margin * scale * math.Sqrt(shape.At(c, c))
	}
candidates:
	for j := range p.n {
		for c, v := range states.At(j) {
			if math.Abs(v-centre[c]) > extent[c] {
				continue candidates
			}
		}
		if space.Reach(i, j) <= scale {
			p.set(i, j)
		}
	}
}

func (p *Plot) fillContacts(ctx context.Context, space methods.Space, scale float64) error {
	for first := 0; first < p.n; first += tile {
		for second := first; second < p.n; second += tile {
			samples := p.appendTile(nil, first)
			if second != first {
				samples = p.appendTile(samples, second)
			}
			edges, err := space.Edges(ctx, samples)
			if err != nil {
				return err
			}
			for v, i := range samples {
				p.set(i, i)
				for u, contact := range edges.Row(v) {
					if contact <= scale {
						p.set(i, samples[u])
						p.set(samples[u], i)
					}
				}
			}
		}
		methods.ReportProgress(ctx, stage, min(first+tile, p.n), p.n)
	}
	return nil
}

func (p *Plot) appendTile(samples []int, from int) []int {
	for i := from; i < min(from+tile, p.n); i++ {
		samples = append(samples, i)
	}
	return samples
}
