package persistence

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// reduceBoundaries is the textbook algorithm: list every edge and triangle up to limit, and reduce the columns of the
// boundary matrices from left to right. It returns the bars in no particular order.
func reduceBoundaries(e *Edges, limit float64) Diagram {
	var edges []Edge
	for v := range e.Len() {
		for u := range v {
			if e.At(u, v) <= limit {
				edges = append(edges, Edge{u, v})
			}
		}
	}
	scale := func(edge Edge) float64 { return e.At(edge.U, edge.V) }
	slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Compare(scale(a), scale(b)) })

	var d Diagram
	position := map[Edge]int{}
	vertexPivots, edgePivots := map[int]*big.Int{}, map[int]*big.Int{}
	var births []int
	for i, edge := range edges {
		if reduceColumn([]int{edge.U, edge.V}, vertexPivots) < 0 {
			births = append(births, i)
		} else if scale(edge) > 0 {
			d.H0 = append(d.H0, Bar{Death: scale(edge), BirthEdge: NoEdge, DeathEdge: edge})
		}
		for w := range e.Len() {
			a, hasA := position[Edge{min(w, edge.U), max(w, edge.U)}]
			b, hasB := position[Edge{min(w, edge.V), max(w, edge.V)}]
			if !hasA || !hasB {
				continue
			}
			if low := reduceColumn([]int{a, b, i}, edgePivots); low >= 0 && scale(edges[low]) < scale(edge) {
				d.H1 = append(d.H1, Bar{Birth: scale(edges[low]), Death: scale(edge), BirthEdge: edges[low], DeathEdge: edge})
			}
		}
		position[edge] = i
	}
	for range e.Len() - len(vertexPivots) {
		d.H0 = append(d.H0, Bar{Death: math.Inf(1), BirthEdge: NoEdge, DeathEdge: NoEdge})
	}
	for _, i := range births {
		if edgePivots[i] == nil {
			d.H1 = append(d.H1, Bar{Birth: scale(edges[i]), Death: math.Inf(1), BirthEdge: edges[i], DeathEdge: NoEdge})
		}
	}
	return d
}

// reduceColumn adds earlier columns to one until its last entry is new, and returns that, or -1 if none is left.
func reduceColumn(entries []int, pivots map[int]*big.Int) int {
	column := new(big.Int)
	for _, entry := range entries {
		column.SetBit(column, entry, 1)
	}
	for low := column.BitLen() - 1; low >= 0; low = column.BitLen() - 1 {
		if pivots[low] == nil {
			pivots[low] = column
			return low
		}
		column.Xor(column, pivots[low])
	}
	return -1
}
