//go:build !amd64 || purego

package persistence

func quantise(codes []uint8, scales []float64, base int32, shift uint) (valid bool) {
	return quantisePortable(codes, scales, base, shift)
}

func slice(planes []tile, row int, codes *[64]uint8) { slicePortable(planes, row, codes) }

func markBelow(marks *tile, planes []tile, limit int) { markBelowPortable(marks, planes, limit) }

func transpose(t *tile) { transposePortable(t) }

func appendEdges(edges []Edge, marks *tile, u, v int) []Edge {
	return appendEdgesPortable(edges, marks, u, v)
}

func pathParities(nu, nv, zu, zv bitset) parities { return pathParitiesPortable(nu, nv, zu, zv) }

func foldCommon(a, b bitset) uint64 { return foldCommonPortable(a, b) }

func difference(into, a, b bitset) { differencePortable(into, a, b) }

func shareApexes(apexes *[16]uint16, open bitset, g *graph, u int) (count, stuck int) {
	return shareApexesPortable(apexes, open, g, u)
}

func extendThrough(values, open, near, fromApex bitset, toApex uint64) {
	extendThroughPortable(values, open, near, fromApex, toApex)
}
