package geometry

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// bracket bounds the contact scales of one ellipsoid with packWidth others, from one factorisation of C = A + t·B.
//
// Let x = C⁻¹v. Then h(τ·t) is h(t) times the mean of 1/(1 + (τ-1)·μ) under some distribution of μ on [0, 1], and x
// gives its mean and variance. Of all distributions with those, the two with one atom at an end and one other give the
// least and the greatest value: the Gauss-Radau rules (Golub and Meurant 2010, chapter 6). For each, the maximum over
// τ has a closed form. The two differ by about the cube of the error in log t.
type bracket struct {
	low, high pack
	d         int
	own       []float64 // the centre, the rounding, and then A in full, with a row to spare
	others    []pack
	t         *pack // a guess at each pair's best t, which measure improves
	work      []pack
}

// widestGuess keeps t, and its inverse, clear of overflow.
const widestGuess = 1e12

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

func (b *bracket) measurePortable() {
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
		h := floats.Dot(x, x)
		for r := d - 1; r >= 0; r-- {
			x[r] /= l[triangle(r)+r]
			floats.AddScaled(x[:r], -x[r], l[triangle(r):][:r])
		}
		for r := range p {
			p[r] = floats.Dot(shape[r*d:][:d], x)
		}
		first := floats.Dot(x, p) / h
		substitute(p, l)
		b.low[lane], b.high[lane], b.t[lane] = radau(t, h, first, floats.Dot(p, p)/h, b.own[d]+b.others[d+triangle(d)][lane])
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

// radau takes h(t), the first two moments of 1-μ and their error. It returns the bounds and a better t.
func radau(t, h, first, second, rounding float64) (low, high, next float64) {
	m, variance, spread := 1-first, second-first*first, first-second
	rootM, rootFirst, rootH := math.Sqrt(m/t), math.Sqrt(first), math.Sqrt(h)
	one := rootH * (m - variance) / (m*rootM + math.Sqrt(spread*(m-variance-variance/t)))
	other := rootH * (first - variance) / (first*rootFirst + math.Sqrt(spread*((first-variance)/t-variance)))
	if next = rootFirst / rootM; !(1/widestGuess < next && next < widestGuess) {
		next = 1
	}
	// The terms above are no smaller than the spread, so an error in the moments is at most this share of them.
	margin := rounding/spread + leastMargin
	if !(spread > 0 && margin < widestMargin && one+other < math.Inf(1)) {
		return 0, math.Inf(1), next
	}
	return min(one, other) * (1 - margin), max(one, other) * (1 + margin), next
}

const (
	leastMargin  = 1e-8 // covers the error of the scale itself
	widestMargin = 0.05 // beyond it, rounding errors are no longer small
)
