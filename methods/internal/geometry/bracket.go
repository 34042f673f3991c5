package geometry

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// pairsAtOnce is enough bounds to keep the divider busy, since each takes a long chain of steps.
const pairsAtOnce = 256

// bracket bounds the contact scales of one ellipsoid A with others B, each from one factorisation of C = A + t·B.
type bracket[T float] struct {
	*shapes[T]
	centre []float64
	own    []T // A in full, with a row to spare
	// guesses holds, for each sample, the best t of its last pair. Consecutive samples have much the same ellipsoid,
	// so that is near the best t of the next row's pair. It decides how tight the bounds are, and nothing else.
	guesses  []T
	rounding T // of A
	// The moments describe h(t) = vᵀC⁻¹v near the guess. With x = C⁻¹v, they are pairsAtOnce of h, then of xᵀAx, and
	// then of (Ax)ᵀC⁻¹(Ax).
	moments, work []T
	low, high     [pairsAtOnce]float64
}

func (s *shapes[T]) newBracket() *bracket[T] {
	d := s.d
	memory := aligned[T](3*pairsAtOnce + (3*(d+1)+triangle(d+1))*widthOf[T]())
	return &bracket[T]{
		shapes: s, centre: make([]float64, d), own: make([]T, (d+1)*d), guesses: slices.Repeat([]T{1}, len(s.roundings)),
		moments: memory[:3*pairsAtOnce], work: memory[3*pairsAtOnce:],
	}
}

// bounds is that of a [persistence.Source].
func (b *bracket[T]) bounds(low, high []float64, first, v int) {
	b.setOwn(v)
	width := widthOf[T]()
	for left := 0; left < len(low); left += pairsAtOnce {
		count := min(roundUp(len(low)-left, width), pairsAtOnce)
		for place := 0; place < count; place += width {
			b.measure(b, first+left+place, place)
		}
		if left+count <= len(low) {
			b.radau(b, low[left:][:count], high[left:], first+left)
			continue
		}
		b.radau(b, b.low[:count], b.high[:], first+left)
		copy(low[left:], b.low[:])
		copy(high[left:len(low)], b.high[:])
	}
}

func (b *bracket[T]) setOwn(v int) {
	d, width, own := b.d, widthOf[T](), b.own
	centre, shape := b.at(v)
	b.rounding = b.roundings[v]
	for r := range d {
		b.centre[r] = centre[r*width]
		for c := range r + 1 {
			entry := shape[(triangle(r)+c)*width]
			own[r*d+c], own[c*d+r] = entry, entry
		}
	}
}

// measurePortable finds the moments for the pack of samples from first on, and puts them at a place among the others.
func (b *bracket[T]) measurePortable(first, place int) {
	d, width := b.d, widthOf[T]()
	memory := make([]float64, triangle(d)+2*d)
	l, x, p := memory[2*d:], memory[:d], memory[d:2*d]
	for lane, t := range b.guesses[first:][:width] {
		centre, shape := b.at(first + lane)
		moments := b.moments[place+lane:]
		for r := range d {
			x[r] = centre[r*width] - b.centre[r]
			row := l[triangle(r):triangle(r+1)]
			for c := range row {
				row[c] = float64(b.own[r*d+c]) + float64(t)*float64(shape[(triangle(r)+c)*width])
			}
			substitute(row[:r], l)
			row[r] = math.Sqrt(row[r] - floats.Dot(row[:r], row[:r]))
		}
		substitute(x, l)
		moments[0] = T(floats.Dot(x, x))
		for r := d - 1; r >= 0; r-- {
			x[r] /= l[triangle(r)+r]
			floats.AddScaled(x[:r], -x[r], l[triangle(r):][:r])
		}
		for r := range p {
			p[r] = 0
			for c, entry := range b.own[r*d:][:d] {
				p[r] += float64(entry) * x[c]
			}
		}
		moments[pairsAtOnce] = T(floats.Dot(x, p))
		substitute(p, l)
		moments[2*pairsAtOnce] = T(floats.Dot(p, p))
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
