package filtrations

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"flowtopo/methods/persistence"
)

// crossing is 1 if the step from a to b crosses the ray to the right of p upwards, -1 if downwards, and else 0.
func crossing(a, b, p r2.Vec) int {
	rising := b.Y > p.Y
	if rising == (a.Y > p.Y) {
		return 0
	}
	if !rising {
		return -crossing(b, a, p)
	}
	if r2.Cross(r2.Sub(b, a), r2.Sub(p, a)) > 0 {
		return 1
	}
	return 0
}

// winding returns how often the closed polygon goes anticlockwise round p.
func winding(polygon []r2.Vec, p r2.Vec) int {
	turns, a := 0, polygon[len(polygon)-1]
	for _, b := range polygon {
		turns, a = turns+crossing(a, b, p), b
	}
	return turns
}

// wellSet has a bit for each well. Along a cycle, the sets of its edges add up, by exclusive or, to the wells that
// it goes round an odd number of times, which is what homology over Z/2 counts.
type wellSet uint32

// crossed returns the wells whose rays the edge between two vertices crosses.
func (s scene) crossed(u, v int) wellSet {
	var set wellSet
	for w, well := range s.wells {
		if crossing(s.points[u], s.points[v], well) != 0 {
			set |= 1 << w
		}
	}
	return set
}

// enclosed returns the number of wells that a bar's representative cycle goes round.
func (s scene) enclosed(bar persistence.Bar) int {
	var set wellSet
	cycle := persistence.Cycle(s.edges, bar)
	for i, v := range cycle {
		set ^= s.crossed(v, cycle[(i+1)%len(cycle)])
	}
	return bits.OnesCount32(uint32(set))
}

// firstCycles returns the least scale at which a cycle goes round all the wells, and the least at which one goes
// round only some. Bars alone can miss the second: an outlier can part a well off and fill it at one stroke.
//
// Every cycle up to a scale is a sum of those that single edges up to that scale close in the minimum spanning tree.
func (s scene) firstCycles() (closing, parting float64) {
	fromRoot, all := s.crossedInTree(), wellSet(1<<len(s.wells)-1)
	closing, parting = math.Inf(1), math.Inf(1)
	for v := range s.points {
		for u, scale := range s.edges.Row(v) {
			if scale >= closing && (scale >= parting || len(s.wells) < 2) {
				continue
			}
			switch fromRoot[u] ^ fromRoot[v] ^ s.crossed(u, v) {
			case 0:
			case all:
				closing = min(closing, scale)
			default:
				parting = min(parting, scale)
			}
		}
	}
	return closing, parting
}

// crossedInTree returns what the path to each vertex from vertex 0 crosses, in the tree of Prim's algorithm.
func (s scene) crossedInTree() []wellSet {
	n := len(s.points)
	fromRoot, parent, inTree := make([]wellSet, n), make([]int, n), make([]bool, n)
	cost := slices.Repeat([]float64{math.Inf(1)}, n)
	for u := 0; u >= 0; {
		inTree[u], fromRoot[u] = true, fromRoot[parent[u]]^s.crossed(parent[u], u)
		next := -1
		for v := range n {
			if inTree[v] {
				continue
			}
			if scale := s.edges.At(u, v); scale < cost[v] {
				cost[v], parent[v] = scale, u
			}
			if next < 0 || cost[v] < cost[next] {
				next = v
			}
		}
		u = next
	}
	return fromRoot
}
