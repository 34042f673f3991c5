package ellipsoid_test

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// paper is the whole method as the paper's equations give it, with no thought for speed.
type paper struct {
	x              signal.Signal
	k, tau, minLag int
	sigma          []*mat.Dense
}

func newPaper(x signal.Signal, k, tau, minLag int) paper {
	p := paper{x: x, k: k, tau: tau, minLag: minLag}
	for i := range x.Len() {
		p.sigma = append(p.sigma, p.covariance(i))
	}
	return p
}

// neighbours returns the samples within tau steps in time (5) and the k nearest in space (6), together (7).
func (p paper) neighbours(i int) (union []int) {
	var others []int
	for j := range p.x.Len() {
		if max(j-i, i-j) <= p.tau {
			union = append(union, j)
		}
		if j != i {
			others = append(others, j)
		}
	}
	slices.SortStableFunc(others, func(a, b int) int {
		return cmp.Compare(floats.Distance(p.x.At(a), p.x.At(i), 2), floats.Distance(p.x.At(b), p.x.At(i), 2))
	})
	return slices.Compact(slices.Sorted(slices.Values(append(union, others[:p.k]...))))
}

func (p paper) offset(i, j int) *mat.VecDense {
	return mat.NewVecDense(p.x.Dim(), floats.SubTo(make([]float64, p.x.Dim()), p.x.At(j), p.x.At(i)))
}

// covariance returns Σ, which is taken about the sample itself (8).
func (p paper) covariance(i int) *mat.Dense {
	sigma, members := mat.NewDense(p.x.Dim(), p.x.Dim(), nil), p.neighbours(i)
	for _, j := range members {
		sigma.RankOne(sigma, 1/float64(len(members)), p.offset(i, j), p.offset(i, j))
	}
	return sigma
}

// squaredNorm returns vᵀΣ⁻¹v.
func squaredNorm(v *mat.VecDense, sigma *mat.Dense) float64 {
	var solved mat.VecDense
	if solved.SolveVec(sigma, v) != nil {
		return math.NaN()
	}
	return mat.Dot(v, &solved)
}

// inside reports whether sample j lies in the ellipsoid of sample i (10).
func (p paper) inside(i, j int, scale float64) bool {
	return squaredNorm(p.offset(i, j), p.sigma[i]) <= scale*scale
}

// contact returns the scale at which the least of K(s) (11) reaches 0 (12), and so the complex gains the edge (13).
func (p paper) contact(i, j int) float64 {
	at := func(s float64) float64 {
		var a, b mat.Dense
		a.Scale(1/s, p.sigma[i])
		b.Scale(1/(1-s), p.sigma[j])
		a.Add(&a, &b)
		return squaredNorm(p.offset(i, j), &a)
	}
	low, high := 0.0, 1.0
	for high-low > 1e-6 { // it is concave
		if left, right := (2*low+high)/3, (low+2*high)/3; at(left) < at(right) {
			low = left
		} else {
			high = right
		}
	}
	return math.Sqrt(at((low + high) / 2))
}

// scale returns the death of the longest loop (section V).
func (p paper) scale() float64 {
	edges := persistence.NewEdges(p.x.Len())
	for i := range p.x.Len() {
		for j := range edges.Row(i) {
			edges.Row(i)[j] = p.contact(i, j)
		}
	}
	diagram, err := persistence.Compute(context.Background(), edges, persistence.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return diagram.H1[0].Death
}

// filter returns the mean of the samples in an ellipsoid.
func (p paper) filter(i int, scale float64) []float64 {
	sum, count := make([]float64, p.x.Dim()), 0.0
	for j := range p.x.Len() {
		if p.inside(i, j, scale) {
			floats.Add(sum, p.x.At(j))
			count++
		}
	}
	return floats.ScaleTo(sum, 1/count, sum)
}

// firstReturn returns the lag to the first entry from outside (22), as docs/readings.md corrects it.
func (p paper) firstReturn(i int, scale float64) int {
	for j := i + p.minLag; j < p.x.Len(); j++ {
		if p.inside(i, j, scale) && !p.inside(i, j-1, scale) {
			return j - i
		}
	}
	return 0
}

// The whole method, equation by equation, on an ellipse that is travelled four times in 20 samples each.
func Example_equations() {
	x := signal.New(80, "x", "y")
	for i := range x.Len() {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 20)
		copy(x.At(i), []float64{(10 + 0.01*float64(i)) * cos, sin})
	}
	p := newPaper(x, 10, 3, 12)
	scale := p.scale()
	fmt.Printf("the loop dies at %.2f\n", scale)
	fmt.Printf("sample 22 moves from %.2f to %.2f\n", x.At(22), p.filter(22, scale))
	fmt.Println("its ellipsoid is entered again after", p.firstReturn(22, scale))
	// Output:
	// the loop dies at 1.07
	// sample 22 moves from [8.27 0.59] to [8.63 0.43]
	// its ellipsoid is entered again after 18
}
