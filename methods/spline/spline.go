// Package spline is the Whittaker smoother, the discrete smoothing spline. It returns the z that minimises
// |y - z|² + λ|Dz|², where D takes differences of some order; order 2 is the counterpart of the cubic spline.
package spline

import (
	"context"
	"fmt"
	"math"

	"flowtopo/methods"
	"flowtopo/methods/internal/autotune"
	"flowtopo/param"
	"flowtopo/signal"
)

const (
	maxOrder  = 6
	maxLambda = 1e22 // rounding errors grow as √λ
	// minWidth leaves even the highest frequency almost whole. The width is λ^(1/(2·order)), which is about the
	// period that is halved, over 2π.
	minWidth = 0.15
)

// Method chooses each channel's λ and order by generalised cross-validation, unless they are set.
type Method struct {
	lambda float64
	order  int
}

// New returns the method with an automatic λ and order.
func New() *Method { return &Method{} }

// Params binds λ and the order.
func (m *Method) Params() param.List {
	return param.List{
		param.Float(&m.lambda, "lambda", "weight of the roughness penalty").Between(1e-12, maxLambda).Or("auto", 0),
		param.Int(&m.order, "order", "order of the penalised differences; auto tries 2, 3, 4 and 6, or is 2 if lambda is set").
			Between(1, maxOrder).Or("auto", 0),
	}
}

// Denoise smooths each channel of x, in time and memory linear in its length.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	orders := autotune.Orders(m.order, 0, 2, 3, 4, 6)
	if m.lambda > 0 {
		orders = orders[:1] // a λ means nothing without its order
	}
	return autotune.Smoothers{
		Orders: orders,
		Widths: m.widths,
		Smooth: func(out, y []float64, s autotune.Setting) float64 {
			smooth(out, y, lambdaOf(s), s.Order)
			return trace(len(y), lambdaOf(s), s.Order)
		},
		Describe: func(s autotune.Setting) string { return fmt.Sprintf("lambda %.4g, order %d", lambdaOf(s), s.Order) },
	}.Denoise(ctx, x)
}

func (m *Method) widths(order, n int) (low, high float64) {
	switch {
	case n <= order:
		return 1, 0
	case m.lambda > 0:
		return widthOf(m.lambda, order), widthOf(m.lambda, order)
	}
	return minWidth, min(float64(n), widthOf(maxLambda, order))
}

func widthOf(lambda float64, order int) float64 { return math.Pow(lambda, 0.5/float64(order)) }

func lambdaOf(s autotune.Setting) float64 { return math.Pow(s.Width, 2*float64(s.Order)) }

// smooth solves the least-squares problem [I; √λ D] z = [y; 0] by Givens rotations. The normal equations would
// square its condition number, and fail on finely sampled signals.
func smooth(z, y []float64, lambda float64, order int) {
	n, band := len(y), order+1
	upper := make([]float64, n*band) // the triangular factor: row i from its diagonal on
	for i := range n {
		upper[i*band] = 1
	}
	copy(z, y)
	penalty := differences(order, math.Sqrt(lambda))
	for first := range n - order {
		row, rest := penalty, 0.0
		for j := range band {
			i := first + j
			pivot := upper[i*band : (i+1)*band-j]
			inverse := 1 / math.Sqrt(pivot[0]*pivot[0]+row[j]*row[j])
			cos, sin := pivot[0]*inverse, row[j]*inverse
			for k, p := range pivot {
				pivot[k], row[j+k] = cos*p+sin*row[j+k], cos*row[j+k]-sin*p
			}
			z[i], rest = cos*z[i]+sin*rest, cos*rest-sin*z[i]
		}
	}
	for i := n - 1; i >= 0; i-- {
		for k := 1; k < min(band, n-i); k++ {
			z[i] -= upper[i*band+k] * z[i+k]
		}
		z[i] /= upper[i*band]
	}
}

// differences returns one row of D, times weight.
func differences(order int, weight float64) (row [maxOrder + 1]float64) {
	binomial := 1
	for k := range order + 1 {
		row[k] = weight * float64(binomial)
		binomial = -binomial * (order - k) / (k + 1)
	}
	return row
}

// trace returns the smoother's degrees of freedom. DᵀD has order eigenvalues of zero; the others are taken from
// their asymptotic form, which is exact for order 1 and otherwise errs by a fraction of one degree in all.
func trace(n int, lambda float64, order int) float64 {
	sum, shift := float64(order), float64(order-1)/2
	for k := 1; k <= n-order; k++ {
		gain := 2 * math.Sin(math.Pi/2*(float64(k)+shift)/(float64(n)-shift))
		eigenvalue := 1.0
		for range order {
			eigenvalue *= gain * gain
		}
		sum += 1 / (1 + lambda*eigenvalue)
	}
	return sum
}
