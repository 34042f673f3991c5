package loop

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"flowtopo/methods/persistence"
)

// errTwisted reports a cocycle that sums to zero round its triangles only modulo 2.
var errTwisted = errors.New("its cocycle has no orientation")

// graph is the edges no later than one scale.
type graph struct {
	*persistence.Edges
	scale float64
}

func (g graph) joins(u, v int) bool { return u != v && g.At(u, v) <= g.scale }

// circularCoordinate returns each vertex's angle, in turns, round the loop of an H1 bar (de Silva, Morozov and
// Vejdemo-Johansson 2011).
func circularCoordinate(ctx context.Context, edges *persistence.Edges, bar persistence.Bar) ([]float64, error) {
	g := graph{edges, bar.Birth + bar.Length()/2}
	support, err := persistence.Cocycle(ctx, edges, bar, g.scale)
	if err != nil {
		return nil, err
	}
	cocycle, err := orient(g, straighten(g, support, bar.BirthEdge.U), persistence.Cycle(edges, bar))
	if err != nil {
		return nil, err
	}
	return smooth(g, cocycle), nil
}

// straighten returns the cocycle over Z/2, in the same class as support, that is zero on a breadth-first tree. Its
// entry u·n+v is true if it is 1 on that edge. The sweep's own cocycle can wind round the loop with the trajectory, so
// that some edges would need the value 2; this one cuts the loop once, opposite the root.
func straighten(g graph, support []persistence.Edge, root int) []bool {
	n := g.Len()
	odd := make([]bool, n*n)
	for _, e := range support {
		odd[e.U*n+e.V], odd[e.V*n+e.U] = true, true
	}
	reached, flipped := make([]bool, n), make([]bool, n)
	reached[root] = true
	for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		for v := range n {
			if !reached[v] && g.joins(u, v) {
				reached[v], flipped[v] = true, flipped[u] != odd[u*n+v]
				queue = append(queue, v)
			}
		}
	}
	for at := range odd {
		odd[at] = odd[at] != (flipped[at/n] != flipped[at%n])
	}
	return odd
}

// orient lifts a cocycle over Z/2 to the integers. The result's entry u·n+v is its value on the edge from u to v.
//
// A triangle holds none or two odd edges, and sums to zero only if those two agree on leaving their common vertex.
// Signs spread by that rule from an odd edge of the bar's cycle, and every triangle that they touch is checked. Edges
// that they never reach belong to another loop, and are left out.
func orient(g graph, odd []bool, cycle []int) ([]int8, error) {
	n := g.Len()
	cocycle := make([]int8, n*n)
	var rising []persistence.Edge // edges of value 1 whose triangles are unchecked
	rise := func(u, v int) {
		if cocycle[u*n+v] == 0 {
			cocycle[u*n+v], cocycle[v*n+u] = 1, -1
			rising = append(rising, persistence.Edge{U: u, V: v})
		}
	}
	for k, u := range cycle {
		if v := cycle[(k+1)%len(cycle)]; odd[u*n+v] && rising == nil {
			rise(u, v)
		}
	}
	for ; len(rising) > 0; rising = rising[1:] {
		u, v := rising[0].U, rising[0].V
		for w := range n {
			if !g.joins(u, w) || !g.joins(v, w) {
				continue
			}
			if odd[u*n+w] {
				rise(u, w)
			} else if odd[w*n+v] {
				rise(w, v)
			}
			if cocycle[u*n+w]+cocycle[w*n+v] != 1 {
				return nil, errTwisted
			}
		}
	}
	return cocycle, nil
}

// smooth returns the f that minimises the sum over edges of (cocycle(u,v) + f(v) - f(u))².
func smooth(g graph, cocycle []int8) []float64 {
	const anchor = 1e-6 // fixes the constant that each component is free to add
	n := g.Len()
	laplacian, outflow := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for u := range n {
		degree, sum := anchor, 0.0
		for v := range n {
			if g.joins(u, v) {
				laplacian.SetSym(u, v, -1)
				degree, sum = degree+1, sum+float64(cocycle[u*n+v])
			}
		}
		laplacian.SetSym(u, u, degree)
		outflow.SetVec(u, sum)
	}
	var factor mat.Cholesky
	factor.Factorize(laplacian)             // diagonally dominant, and so positive definite
	_ = factor.SolveVecTo(outflow, outflow) // the anchor keeps the condition number far below gonum's limit
	return outflow.RawVector().Data
}

// unwrap removes whole turns from each step between angles.
func unwrap(angles []float64) {
	for i := 1; i < len(angles); i++ {
		angles[i] -= math.Round(angles[i] - angles[i-1])
	}
}
