package geometry

import (
	"math"

	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// solid is an ellipsoid in three dimensions. One in fewer is padded with unit axes, which change no contact scale.
type solid struct {
	l      [6]float64 // the triangles of its factor lie on either side, so that each is in one piece with the centre
	centre [3]float64
	w      [6]float64
}

func newSolid(centre []float64, f factor) solid {
	unit := [6]float64{1, 0, 1, 0, 0, 1}
	s := solid{l: unit, w: unit}
	copy(s.centre[:], centre)
	copy(s.l[:], f.l)
	copy(s.w[:], f.w)
	return s
}

// cubic is h(t) = (n0 + n1·t + n2·t²) / (1 + d1·t + d2·t² + d3·t³): adjugate over determinant, in closed form.
type cubic struct{ n0, n1, n2, d1, d2, d3 float64 }

// newCubic works where a is the unit ball, the offset is y and b's shape is M·Mᵀ. By the Cauchy-Binet formula each
// coefficient is a sum of squared minors of [y M], so thin ellipsoids lose no digits to cancellation between terms.
func newCubic(a, b *solid) cubic {
	w, l := &a.w, &b.l
	v1, v2, v3 := b.centre[0]-a.centre[0], b.centre[1]-a.centre[1], b.centre[2]-a.centre[2]
	y1, y2, y3 := w[0]*v1, w[1]*v1+w[2]*v2, w[3]*v1+w[4]*v2+w[5]*v3
	m11, m21, m31 := w[0]*l[0], w[1]*l[0]+w[2]*l[1], w[3]*l[0]+w[4]*l[1]+w[5]*l[3]
	m22, m32, m33 := w[2]*l[2], w[4]*l[2]+w[5]*l[4], w[5]*l[5]

	c12, c13, c23 := y1*m21-y2*m11, y1*m31-y3*m11, y2*m31-y3*m21 // y × the first column
	top, second, last := y1*y1+y2*y2, m22*m22+m32*m32, m33*m33
	upper := m11*m11 + m21*m21 + m22*m22
	return cubic{
		n0: top + y3*y3,
		n1: c12*c12 + c13*c13 + c23*c23 + y1*y1*second + square(y2*m32-y3*m22) + top*last,
		n2: square(c12*m32-c13*m22) + (c12*c12+square(y1*m22))*last,
		d1: upper + m31*m31 + m32*m32 + last,
		d2: m11*m11*second + square(m21*m32-m31*m22) + upper*last,
		d3: square(m11*m22) * last,
	}
}

func square(x float64) float64 { return x * x }

// at returns h(t), its slope m, and the derivative of m by log t.
func (c *cubic) at(t float64) (h, m, bend float64) {
	n1, n2 := c.n1*t, c.n2*t*t
	d1, d2, d3 := c.d1*t, c.d2*t*t, c.d3*t*t*t
	above := c.n0 + n1 + n2
	perAbove, perBelow := 1/above, 1/(1+d1+d2+d3)
	up, down := (n1+2*n2)*perAbove, (d1+2*d2+3*d3)*perBelow
	return above * perBelow, down - up, (d1+4*d2+9*d3)*perBelow - down*down - (n1+4*n2)*perAbove + up*up
}

func (a *solid) contact(b *solid) float64 {
	c := newCubic(a, b)
	if c.n0 < coincident {
		return 0
	}
	// The ratio of the offset's lengths as each shape measures it, which is exact along a common axis.
	s := newSearch(math.Sqrt(c.n2 / (c.d3 * c.n0)))
	for range maxSteps {
		if _, m, bend := c.at(s.t); s.advance(m, bend) {
			break
		}
	}
	h, _, _ := c.at(s.t)
	return math.Sqrt(h * s.t / (1 + s.t))
}

// lanes is the number of pairs that a vector register holds.
const lanes = 4

// quad is the factors l and the centres of four solids, or their centres and factors w, side by side.
type quad [9][lanes]float64

// solids is the source of contact scales in up to three dimensions.
type solids struct {
	each  []solid
	quads []quad // the factors l and the centres
}

func newSolids(x signal.Signal, factors []factor) *solids {
	n := len(factors)
	s := &solids{make([]solid, n), make([]quad, roundUp(n, lanes)/lanes)}
	for i, f := range factors {
		s.each[i] = newSolid(x.At(i), f)
	}
	for j := range len(s.quads) * lanes {
		s.quads[j/lanes].setOther(j%lanes, &s.each[min(j, n-1)])
	}
	return s
}

func (q *quad) setOther(lane int, s *solid) {
	for k, value := range &s.l {
		q[k][lane%lanes] = value
	}
	for k, value := range &s.centre {
		q[6+k][lane%lanes] = value
	}
}

func (s *solids) Len() int { return len(s.each) }

func (s *solids) Scales(scales []float64, edges []persistence.Edge) { s.contacts(scales, edges) }

func (s *solids) Bounds(low, _ []float64, first, v int) (exact bool) {
	s.contactRow(low, first, v)
	return true
}

func (s *solids) contactRowPortable(row []float64, first, v int) {
	for k := range row {
		row[k] = s.each[v].contact(&s.each[first+k])
	}
}

func (s *solids) contactsPortable(scales []float64, edges []persistence.Edge) {
	for k, e := range edges {
		scales[k] = s.each[e.V].contact(&s.each[e.U])
	}
}
