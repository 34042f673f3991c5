package geometry

import "math"

// moments describes h(t) = vᵀC⁻¹v near a guess at t, where C = A + t·B, for packWidth pairs. With x = C⁻¹v, first is
// xᵀAx, and second is (Ax)ᵀC⁻¹(Ax). rounding bounds their errors, as a share of h.
type moments struct{ h, first, second, rounding pack }

const (
	leastMargin  = 1e-8 // covers the error of the scale itself
	widestMargin = 0.05 // beyond it, rounding errors are no longer small
	// These keep t and h, their inverses, and products of a few of them clear of overflow.
	widestGuess, widestH = 1e12, 1e40
)

// radauPortable bounds contact scales, and improves the guesses at t.
//
// h(τ·t) is h(t) times the mean of 1/(1 + (τ-1)·μ) under some distribution of μ on [0, 1], and the moments give its mean
// and variance. Of all distributions with those, the two with one atom at an end and one other give the least and the
// greatest value: the Gauss-Radau rules (Golub and Meurant 2010, chapter 6). For each, the maximum over τ has a closed
// form. The two differ by about the cube of the error in log t.
func radauPortable(low, high, guesses []float64, all []moments) {
	for k := range len(all) * packWidth {
		m, lane, t := &all[k/packWidth], k%packWidth, guesses[k]
		h, first, second := m.h[lane], m.first[lane], m.second[lane]
		// All is left times a power of h, which cancels in the end and spares a root and two divisions.
		mean, spread, variance := h-first, first-second, second*h-first*first
		a, b := t*(mean*h-variance), first*h-variance
		rootMean, rootFirst := math.Sqrt(mean*t), t*math.Sqrt(first)
		one := a / (mean*rootMean + math.Sqrt(spread*t*(a-variance)))
		other := b * t / (first*rootFirst + math.Sqrt(spread*t*(b-variance*t)))
		if guesses[k] = rootFirst / rootMean; !(1/widestGuess < guesses[k] && guesses[k] < widestGuess) {
			guesses[k] = 1
		}
		// The terms above are no smaller than the spread, so an error in the moments is at most this share of them.
		margin := m.rounding[lane]*h/spread + leastMargin
		low[k], high[k] = min(one, other)*(1-margin), max(one, other)*(1+margin)
		if !(spread > 0 && margin < widestMargin && one+other < math.Inf(1) && 1/widestH < h && h < widestH) {
			low[k], high[k] = 0, math.Inf(1)
		}
	}
}
