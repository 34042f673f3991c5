// Package savgol is the Savitzky-Golay filter: a polynomial fitted by least squares to a sliding window.
package savgol

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/autotune"
	"flowtopo/param"
	"flowtopo/signal"
)

const (
	autoOrder     = -1
	maxOrder      = 12
	maxWindow     = 10001 // the cost is samples × window
	maxAutoWindow = 1001
)

// Method chooses each channel's window and order by generalised cross-validation, unless they are set. The
// samples at either end take their values from the polynomial of the first or last whole window.
type Method struct{ window, order int }

// New returns the method with an automatic window and order.
func New() *Method { return &Method{order: autoOrder} }

// Params binds the window and the order.
func (m *Method) Params() param.List {
	return param.List{
		param.Int(&m.window, "window", "samples in each fit, an odd number").Between(3, maxWindow).Or("auto", 0),
		param.Int(&m.order, "order", "degree of the polynomial; auto tries 2, 4, 6 and 8").
			Between(0, maxOrder).Or("auto", autoOrder),
	}
}

// CheckTogether refuses a window that has no middle or is too short for the order.
func (m *Method) CheckTogether() error {
	switch order := m.orders()[0]; {
	case m.window == 0:
	case m.window%2 == 0:
		return fmt.Errorf("window %d has no middle sample: use %d", m.window, m.window+1)
	case m.window < leastWindow(order):
		return fmt.Errorf("a polynomial of order %d does not smooth a window of %d: use at least %d",
			order, m.window, leastWindow(order))
	}
	return nil
}

func (m *Method) orders() []int { return autotune.Orders(m.order, autoOrder, 2, 4, 6, 8) }

// Denoise smooths each channel of x. A window longer than x is cut to fit.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	if err := m.CheckTogether(); err != nil {
		return methods.Denoised{}, err
	}
	return autotune.Smoothers{
		Orders:   m.orders(),
		Widths:   m.windows,
		Smooth:   func(out, y []float64, s autotune.Setting) float64 { return smooth(out, y, odd(s.Width), s.Order) },
		Describe: func(s autotune.Setting) string { return fmt.Sprintf("window %d, order %d", odd(s.Width), s.Order) },
	}.Denoise(ctx, x)
}

func (m *Method) windows(order, n int) (low, high float64) {
	longest := n - 1 + n%2
	if m.window == 0 {
		return float64(leastWindow(order)), float64(min(longest, maxAutoWindow))
	}
	window := min(m.window, longest)
	return float64(max(window, leastWindow(order))), float64(window)
}

// leastWindow returns the shortest odd window that the polynomial does not simply interpolate.
func leastWindow(order int) int { return (order + 2) | 1 }

// odd returns the nearest odd number.
func odd(width float64) int { return int(width) | 1 }

// smooth filters y into out, and returns the trace of the filter's matrix.
func smooth(out, y []float64, window, order int) float64 {
	n, half := len(y), window/2
	kernel := make([]float64, window)
	clear(out)
	for _, p := range orthonormalPolynomials(window, order) {
		floats.AddScaled(kernel, p[half], p)
		floats.AddScaled(out[:half], floats.Dot(p, y[:window]), p[:half])
		floats.AddScaled(out[n-half:], floats.Dot(p, y[n-window:]), p[half+1:])
	}
	for i := half; i < n-half; i++ {
		out[i] = floats.Dot(kernel, y[i-half:i+half+1])
	}
	// The two ends and one inner sample make up one whole projection, whose trace is its rank.
	return float64(order+1) + float64(n-window)*kernel[half]
}

// orthonormalPolynomials returns the Gram polynomials up to the given order at window evenly spaced points.
// Unlike powers, they stay well conditioned.
func orthonormalPolynomials(window, order int) [][]float64 {
	basis := make([][]float64, order+1)
	for k := range basis {
		p := make([]float64, window)
		for i := range p {
			if p[i] = 1; k > 0 {
				p[i] = float64(i-window/2) * basis[k-1][i]
			}
		}
		for _, lower := range basis[:k] {
			floats.AddScaled(p, -floats.Dot(p, lower), lower)
		}
		floats.Scale(1/math.Sqrt(floats.Dot(p, p)), p)
		basis[k] = p
	}
	return basis
}
