package persistence

import (
	"math"
	"math/rand/v2"
)

// input makes edges of one kind. Between them, the kinds take every path through the algorithm.
type input struct {
	name string
	make func(random *rand.Rand, n int) *Edges
}

var inputs = []input{
	{"random", func(r *rand.Rand, n int) *Edges { return fill(n, func(_, _ int) float64 { return r.Float64() }) }},
	{"ties and zeros", func(r *rand.Rand, n int) *Edges {
		levels := 1 + r.IntN(30)
		return fill(n, func(_, _ int) float64 {
			scale := float64(r.IntN(levels))
			if scale == 0 && r.IntN(2) == 0 {
				return math.Copysign(0, -1)
			}
			return scale
		})
	}},
	{"near ties", func(r *rand.Rand, n int) *Edges {
		return fill(n, func(_, _ int) float64 { return float64(r.IntN(9)) + 1e-14*float64(r.IntN(9)) })
	}},
	{"missing edges", func(r *rand.Rand, n int) *Edges {
		present := r.Float64()
		return fill(n, func(_, _ int) float64 {
			if r.Float64() > present {
				return math.Inf(1)
			}
			return math.Exp(100 * r.NormFloat64())
		})
	}},
	{"bipartite", func(r *rand.Rand, n int) *Edges {
		return fill(n, func(u, v int) float64 { return float64((u+v+1)%2) + r.Float64() })
	}},
	{"square", cloud(2, func(r *rand.Rand, _ float64, p []float64) { p[0], p[1] = r.Float64(), r.Float64() })},
	{"lattice", cloud(2, func(r *rand.Rand, _ float64, p []float64) { p[0], p[1] = float64(r.IntN(7)), float64(r.IntN(7)) })},
	{"rounded loop", func(r *rand.Rand, n int) *Edges {
		loop, steps := cloud(2, noisyLoop)(r, n), 1+6*r.Float64()
		return fill(n, func(u, v int) float64 { return math.Floor(steps * loop.At(u, v)) })
	}},
	{"line", cloud(1, func(r *rand.Rand, _ float64, p []float64) { p[0] = r.ExpFloat64() })},
	{"clusters", cloud(2, func(r *rand.Rand, _ float64, p []float64) {
		sin, cos := math.Sincos(float64(r.IntN(5)) * 2 * math.Pi / 5)
		p[0], p[1] = cos+0.02*r.NormFloat64(), sin+0.002*r.NormFloat64()
	})},
	{"loop", cloud(2, noisyLoop)},
	// One ring dies, and so ends a batch early, shortly before it is joined to the next.
	{"chain of rings", func(r *rand.Rand, n int) *Edges {
		spacing := 3.7 + 0.6*r.Float64()
		return cloud(2, func(r *rand.Rand, time float64, p []float64) {
			noisyLoop(r, 7*time, p)
			p[0] += spacing * math.Floor(3*time)
		})(r, n)
	}},
	{"warped loop", func(r *rand.Rand, n int) *Edges {
		loop := cloud(2, noisyLoop)(r, n)
		return fill(n, func(u, v int) float64 { return loop.At(u, v) * (1 + r.Float64()) })
	}},
	{"gaussian 16-D", cloud(16, gaussian)},
	{"gaussian 100-D", cloud(100, gaussian)},
	{"sphere", cloud(3, sphere)},
	{"sphere 30-D", cloud(30, sphere)},
}

func noisyLoop(r *rand.Rand, time float64, p []float64) {
	sin, cos := math.Sincos(20 * time)
	p[0], p[1] = cos+0.03*r.NormFloat64(), sin+0.03*r.NormFloat64()
}

func gaussian(r *rand.Rand, _ float64, p []float64) {
	for c := range p {
		p[c] = r.NormFloat64()
	}
}

func sphere(r *rand.Rand, time float64, p []float64) {
	gaussian(r, time, p)
	length := distance(p, make([]float64, len(p)))
	for c := range p {
		p[c] /= length
	}
}

func cloud(dim int, place func(r *rand.Rand, time float64, p []float64)) func(*rand.Rand, int) *Edges {
	return func(r *rand.Rand, n int) *Edges {
		points := make([][]float64, n)
		for i := range points {
			points[i] = make([]float64, dim)
			place(r, float64(i)/float64(n), points[i])
		}
		return fill(n, func(u, v int) float64 { return distance(points[u], points[v]) })
	}
}

func distance(a, b []float64) float64 {
	sum := 0.0
	for c := range a {
		sum += (a[c] - b[c]) * (a[c] - b[c])
	}
	return math.Sqrt(sum)
}

func fill(n int, scale func(u, v int) float64) *Edges {
	e := NewEdges(n)
	for v := range n {
		for u := range v {
			e.Row(v)[u] = scale(u, v)
		}
	}
	return e
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }
