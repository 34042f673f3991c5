package model

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

const (
	mostHarmonics  = 160
	harmonicCharge = 6 // what a harmonic must gain in -2 log likelihood; noise gains 2
)

// Template is one channel's mean cycle: a Fourier series in the phase, tabulated.
type Template struct {
	Harmonics int
	series    []complex128 // the coefficient of exp(2πik·phase), from k = 0
	table     []float64    // at even steps through a turn; the length is a power of two
}

// At returns the template and its slope at a phase in turns.
func (t *Template) At(phase float64) (value, slope float64) {
	size := len(t.table)
	bin, part := locate(phase, size)
	rise := t.table[(bin+1)&(size-1)] - t.table[bin]
	return t.table[bin] + part*rise, rise * float64(size)
}

// turn returns the template, less its mean, at so many evenly spaced phases from 0.
func (t *Template) turn(points int) []float64 {
	values := make([]float64, points)
	for k := range values {
		value, _ := t.At(float64(k) / float64(points))
		values[k] = value - real(t.series[0])
	}
	return values
}

// power returns the template's variance over a turn.
func (t *Template) power() (sum float64) {
	for _, z := range t.series[1:] {
		sum += 2 * (real(z)*real(z) + imag(z)*imag(z))
	}
	return sum
}

// locate returns which of size bins, a power of two, a phase falls in, and how far through it.
func locate(phase float64, size int) (bin int, part float64) {
	position := phase * float64(size)
	whole := math.Floor(position)
	return int(whole) & (size - 1), position - whole
}

// regression fits Fourier series in one phase by weighted least squares. Samples are first spread on a fine grid of
// phases, so the cost does not grow with the product of samples and harmonics.
type regression struct {
	phase, size, trust []float64
	fft                *fourier.FFT
	factor             blas64.Triangular // of the Gram matrix of 1, cos, sin, cos 2, sin 2, ...
}

// newRegression prepares to fit size[i]·template(phase[i]) with up to the given number of harmonics.
func newRegression(phase, size, trust []float64, harmonics int) *regression {
	r := &regression{phase: phase, size: size, trust: trust, fft: fourier.NewFFT(max(2048, 1<<bits.Len(uint(32*harmonics))))}
	moments := r.moments(size)
	moment := func(k int) complex128 {
		if k < 0 {
			return cmplx.Conj(moments[-k])
		}
		return moments[k]
	}
	terms := 2*harmonics + 1
	gram := blas64.Symmetric{Uplo: blas.Upper, N: terms, Stride: terms, Data: make([]float64, terms*terms)}
	for p := range terms {
		j, u := term(p)
		for q := p; q < terms; q++ {
			k, v := term(q)
			gram.Data[p*terms+q] = real(u*v*moment(j+k)+u*cmplx.Conj(v)*moment(j-k)) / 2
		}
		// The ridge outweighs the grid's rounding where samples fall on too few phases to tell harmonics apart.
		gram.Data[p*terms+p] += (1e-9+1e-2*math.Pow(float64(8*j)/float64(r.fft.Len()), 2))*real(moments[0]) + 1e-12
	}
	r.factor, _ = lapack64.Potrf(gram) // a sum of outer products and a ridge is positive definite
	return r
}

// term returns k and u such that basis function p is the real part of u·exp(-2πik·phase).
func term(p int) (k int, u complex128) {
	if p > 0 && p%2 == 0 {
		return p / 2, 1i
	}
	return (p + 1) / 2, 1
}

// moments returns the sums of trust·size·y·exp(-2πik·phase).
func (r *regression) moments(y []float64) []complex128 {
	grid := make([]float64, r.fft.Len())
	for i, phase := range r.phase {
		bin, part := locate(phase, len(grid))
		v := r.trust[i] * r.size[i] * y[i]
		grid[bin] += v - v*part
		grid[(bin+1)&(len(grid)-1)] += v * part
	}
	return r.fft.Coefficients(nil, grid)
}

// fit returns the template of y. An information criterion chooses the order, and each harmonic is shrunk by the
// share of it that noise would explain.
func (r *regression) fit(y []float64) *Template {
	moments, terms := r.moments(y), r.factor.N
	z := blas64.Vector{N: terms, Inc: 1, Data: make([]float64, terms)}
	for p := range terms {
		k, u := term(p)
		z.Data[p] = real(u * moments[k])
	}
	blas64.Trsv(blas.Trans, r.factor, z) // now each entry's square is what its term adds to those before it
	energy := func(k int) float64 { return z.Data[2*k-1]*z.Data[2*k-1] + z.Data[2*k]*z.Data[2*k] }

	n := float64(len(y))
	left := weightedEnergy(y, r.trust) - z.Data[0]*z.Data[0]
	order, noise, least := 0, 0.0, math.Inf(1)
	for k := 0; 2*k < terms; k++ {
		if k > 0 {
			left -= energy(k)
		}
		variance := max(left/n, leastVariance)
		if cost := n*math.Log(variance) + harmonicCharge*float64(k); cost < least {
			order, noise, least = k, variance, cost
		}
	}
	for k := 1; k <= order; k++ {
		floats.Scale(1-3*noise/max(energy(k), 3*noise), z.Data[2*k-1:2*k+1])
	}
	clear(z.Data[2*order+1:])
	blas64.Trsv(blas.NoTrans, r.factor, z)

	series := make([]complex128, len(moments))
	series[0] = complex(z.Data[0], 0)
	for k := 1; k <= order; k++ {
		series[k] = complex(z.Data[2*k-1], -z.Data[2*k]) / 2
	}
	return &Template{Harmonics: order, series: series[:order+1], table: r.fft.Sequence(nil, series)}
}
