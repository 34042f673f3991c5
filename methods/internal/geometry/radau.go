package geometry

import "math"

// radauPortable turns the moments of the samples from start on into bounds, and improves their guesses at t.
//
// h(τ·t) is h(t) times the mean of 1/(1 + (τ-1)·μ) under some distribution of μ on [0, 1], and the moments give its mean
// and variance. Of all distributions with those, the two with one atom at an end and one other give the least and the
// greatest value: the Gauss-Radau rules (Golub and Meurant 2010, chapter 6). For each, the maximum over τ has a closed
// form. The two differ by about the cube of the error in log t.
func (b *bracket[T]) radauPortable(low, high []float64, start int) {
	root := func(x T) T { return T(math.Sqrt(float64(x))) }
	for k := range low {
		h, t := b.moments[k], b.guesses[start+k]
		first, second := b.moments[pairsAtOnce+k]/h, b.moments[2*pairsAtOnce+k]/h
		mean, spread, variance := 1-first, first-second, second-first*first
		p, q := t*mean-variance*(1+t), first-variance*(1+t)
		rootMean, rootFirst := root(mean*t), t*root(first)
		one := root(h) * t * (mean - variance) / (mean*rootMean + root(spread*t*p))
		other := root(h) * t * (first - variance) / (first*rootFirst + root(spread*t*q))
		b.guesses[start+k] = 1
		if next := rootFirst / rootMean; b.leastGuess < next && next < b.widestGuess {
			b.guesses[start+k] = next
		}
		// At the best t, p and q are equal, and an error in h is the only one that counts. Further off, the others do too.
		least, rounding := min(spread*(1+t), p, q), max(b.rounding, b.roundings[start+k])
		gain := (1 + t) / least
		off := 1 + max(p-q, q-p)/least + rounding*gain
		margin := rounding*off*off/2 + b.formula*gain + b.leastMargin
		low[k], high[k] = 0, math.Inf(1)
		if least > 0 && rounding*gain+margin < b.widestMargin && one+other < b.infinity && b.leastH < h && h < b.greatestH {
			low[k], high[k] = float64(min(one, other)*(1-margin)), float64(max(one, other)*(1+margin))
		}
	}
}
