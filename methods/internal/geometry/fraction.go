package geometry

import "math"

// fraction finds contact scales in any dimension. Where shape A is the unit ball, v is y and shape B is M·Mᵀ.
// Reflections that turn y to the first axis and make M bidiagonal (Golub and Kahan 1965) leave
//
//	h(t) = |y|² / (1 + t·c₁/(1 + t·c₂/(1 + ...))),
//
// where the c are the squares of the two diagonals, interleaved. That costs O(d³) once, then O(d) for each t, and
// no term is negative, so nothing cancels.
type fraction struct {
	d      int
	matrix []float64 // d rows of d+1: y, then M
	terms  []float64 // |y|², then the c
	sums   []float64
}

func newFraction(d int) *fraction {
	return &fraction{d: d, matrix: make([]float64, d*(d+1)), terms: make([]float64, 2*d), sums: make([]float64, d+1)}
}

func (f *fraction) contact(v []float64, a, b factor) float64 {
	if a.size < b.size { // the reflections lose digits in proportion to M
		a, b = b, a
	}
	f.whiten(v, a, b)
	for k := range f.d {
		f.terms[2*k] = f.reflectColumn(k)
		f.terms[2*k+1] = f.reflectRow(k)
	}
	if f.terms[0] < coincident {
		return 0
	}
	s := newSearch(1 / math.Sqrt(f.terms[1]))
	for range maxSteps {
		if _, m, bend := f.at(s.t); s.advance(m, bend) {
			break
		}
	}
	h, _, _ := f.at(s.t)
	return math.Sqrt(h * s.t / (1 + s.t))
}

// whiten sets y = Wa·v and M = Wa·Lb.
func (f *fraction) whiten(v []float64, a, b factor) {
	d := f.d
	clear(f.matrix)
	for i := range d {
		row := f.matrix[i*(d+1) : (i+1)*(d+1)]
		for k, w := range a.w[triangle(i):triangle(i+1)] {
			row[0] += w * v[k]
			for j, l := range b.l[triangle(k):triangle(k+1)] {
				row[j+1] += w * l
			}
		}
	}
}

// reflectColumn turns column k, from row k down, onto its first entry, and returns its squared length.
func (f *fraction) reflectColumn(k int) float64 {
	width := f.d + 1
	squared := 0.0
	for i := k; i < f.d; i++ {
		squared += f.matrix[i*width+k] * f.matrix[i*width+k]
	}
	if squared == 0 || k == f.d-1 {
		return squared
	}
	weight := householder(&f.matrix[k*width+k], squared)
	sums := f.sums[:f.d-k]
	clear(sums)
	for i := k; i < f.d; i++ {
		normal, row := f.matrix[i*width+k], f.matrix[i*width+k+1:][:len(sums)]
		for j, entry := range row {
			sums[j] += normal * entry
		}
	}
	for i := k; i < f.d; i++ {
		normal, row := weight*f.matrix[i*width+k], f.matrix[i*width+k+1:][:len(sums)]
		for j, sum := range sums {
			row[j] -= normal * sum
		}
	}
	return squared
}

// reflectRow turns row k, from column k+1 on, onto its first entry, and returns its squared length.
func (f *fraction) reflectRow(k int) float64 {
	width := f.d + 1
	normal := f.matrix[k*width+k+1 : (k+1)*width]
	squared := 0.0
	for _, entry := range normal {
		squared += entry * entry
	}
	if squared == 0 || k == f.d-1 {
		return squared
	}
	weight := householder(&normal[0], squared)
	for i := k + 1; i < f.d; i++ {
		row := f.matrix[i*width+k+1:][:len(normal)]
		sum := 0.0
		for j, entry := range normal {
			sum += entry * row[j]
		}
		sum *= weight
		for j, entry := range normal {
			row[j] -= sum * entry
		}
	}
	return squared
}

// householder makes a vector, given by its first entry and squared length, into the normal n of the mirror that
// turns it onto the first axis. It returns 2/|n|².
func householder(first *float64, squared float64) float64 {
	length := math.Copysign(math.Sqrt(squared), *first)
	*first += length
	return 1 / (length * *first)
}

// at returns h(t), its slope m, and the derivative of m by log t.
func (f *fraction) at(t float64) (h, m, bend float64) {
	inverse := 1.0
	for k := len(f.terms) - 1; k > 0; k-- {
		x := t * f.terms[k] * inverse
		inverse = 1 / (1 + x)
		share, rest := x*inverse, 1-m
		m, bend = share*rest, share*(inverse*rest*rest-bend)
	}
	return f.terms[0] * inverse, m, bend
}
