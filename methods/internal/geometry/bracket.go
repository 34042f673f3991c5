package geometry

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// bracket finds what [radau] needs to bound the contact scales of one ellipsoid with packWidth others, from one
// factorisation of C = A + t·B.
type bracket struct {
	d      int
	own    []float64 // the centre, the rounding, and then A in full, with a row to spare
	others []pack
	t      *pack // a guess at each pair's best t
	work   []pack
}

func newBracket(d int) *bracket {
	return &bracket{d: d, own: make([]float64, d+1+(d+1)*d), work: alignedPacks(3*(d+1) + triangle(d+1))}
}

func (b *bracket) setOwn(group []pack, lane int) {
	d := b.d
	b.own[d] = group[len(group)-1][lane]
	for r := range d {
		b.own[r] = group[r][lane]
		for c := range r + 1 {
			entry := group[d+triangle(r)+c][lane]
			b.own[d+1+r*d+c], b.own[d+1+c*d+r] = entry, entry
		}
	}
}

func (b *bracket) measurePortable(into *moments) {
	d := b.d
	centre, shape := b.own[:d], b.own[d+1:]
	memory := make([]float64, triangle(d)+2*d)
	l, x, p := memory[2*d:], memory[:d], memory[d:2*d]
	for lane, t := range b.t {
		for r := range d {
			x[r] = b.others[r][lane] - centre[r]
			row := l[triangle(r):triangle(r+1)]
			for c := range row {
				row[c] = shape[r*d+c] + t*b.others[d+triangle(r)+c][lane]
			}
			substitute(row[:r], l)
			row[r] = math.Sqrt(row[r] - floats.Dot(row[:r], row[:r]))
		}
		substitute(x, l)
		into.h[lane] = floats.Dot(x, x)
		for r := d - 1; r >= 0; r-- {
			x[r] /= l[triangle(r)+r]
			floats.AddScaled(x[:r], -x[r], l[triangle(r):][:r])
		}
		for r := range p {
			p[r] = floats.Dot(shape[r*d:][:d], x)
		}
		into.first[lane] = floats.Dot(x, p)
		substitute(p, l)
		into.second[lane], into.rounding[lane] = floats.Dot(p, p), b.own[d]+b.others[d+triangle(d)][lane]
	}
}

// substitute replaces x by L⁻¹x.
func substitute(x, l []float64) {
	for r := range x {
		row := l[triangle(r):triangle(r+1)]
		for c, entry := range row[:r] {
			x[r] -= entry * x[c]
		}
		x[r] /= row[r]
	}
}
