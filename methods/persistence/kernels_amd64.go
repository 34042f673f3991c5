//go:build !purego

package persistence

import (
	"slices"

	"golang.org/x/sys/cpu"
)

func quantise(codes []uint8, scales []float64, base int32, shift uint) (valid bool) {
	whole := 0
	if valid = true; cpu.X86.HasAVX2 && len(scales) >= 32 {
		whole = len(scales) &^ 31
		valid = quantiseAVX2(&codes[:whole][0], &scales[0], whole, base, shift)
	}
	return quantisePortable(codes[whole:], scales[whole:], base, shift) && valid
}

func slice(planes []tile, row int, codes *[64]uint8) {
	if cpu.X86.HasAVX2 {
		sliceAVX2(&planes[0][row], len(planes), codes)
	} else {
		slicePortable(planes, row, codes)
	}
}

func markBelow(marks *tile, planes []tile, limit int) {
	if cpu.X86.HasAVX2 {
		markBelowAVX2(marks, &planes[0], len(planes), limit)
	} else {
		markBelowPortable(marks, planes, limit)
	}
}

func transpose(t *tile) {
	if cpu.X86.HasAVX2 {
		transposeAVX2(t)
	} else {
		transposePortable(t)
	}
}

func appendEdges(edges []Edge, marks *tile, u, v int) []Edge {
	if !cpu.X86.HasBMI1 || !cpu.X86.HasPOPCNT {
		return appendEdgesPortable(edges, marks, u, v)
	}
	const spare = 4 // the assembly writes four edges at a time
	count := countPOPCNT(marks)
	if count == 0 {
		return edges
	}
	edges = slices.Grow(edges, count+spare)[:len(edges)+count]
	listEdgesBMI(&edges[len(edges)-count], marks, u, v)
	return edges
}

func pathParities(nu, nv, zu, zv bitset) parities {
	if cpu.X86.HasAVX2 {
		return pathParitiesAVX2(&nu[0], &nv[0], &zu[0], &zv[0], len(nu))
	}
	return pathParitiesPortable(nu, nv, zu, zv)
}

func foldCommon(a, b bitset) uint64 {
	if cpu.X86.HasAVX2 {
		return foldCommonAVX2(&a[0], &b[0], len(a))
	}
	return foldCommonPortable(a, b)
}

func difference(into, a, b bitset) {
	if cpu.X86.HasAVX2 {
		differenceAVX2(&into[0], &a[0], &b[0], len(into))
	} else {
		differencePortable(into, a, b)
	}
}

func shareApexes(apexes *[16]uint16, open bitset, g *graph, u int) (count, stuck int) {
	if cpu.X86.HasAVX2 {
		return shareApexesAVX2(apexes, &open[0], len(open), &g.bits[0], g.words, u)
	}
	return shareApexesPortable(apexes, open, g, u)
}

func extendThrough(values, open, near, fromApex bitset, toApex uint64) {
	if cpu.X86.HasAVX2 {
		extendThroughAVX2(&values[0], &open[0], &near[0], &fromApex[0], toApex, len(open))
	} else {
		extendThroughPortable(values, open, near, fromApex, toApex)
	}
}

//go:noescape
func differenceAVX2(into, a, b *uint64, words int)

//go:noescape
func shareApexesAVX2(apexes *[16]uint16, open *uint64, openWords int, rows *uint64, words, u int) (count, stuck int)

//go:noescape
func extendThroughAVX2(values, open, near, fromApex *uint64, toApex uint64, words int)

//go:noescape
func quantiseAVX2(codes *uint8, scales *float64, count int, base int32, shift uint) (valid bool)

//go:noescape
func sliceAVX2(word *uint64, planes int, codes *[64]uint8)

//go:noescape
func markBelowAVX2(marks, planes *tile, count, limit int)

//go:noescape
func transposeAVX2(t *tile)

//go:noescape
func countPOPCNT(marks *tile) int

//go:noescape
func listEdgesBMI(edges *Edge, marks *tile, u, v int)

//go:noescape
func pathParitiesAVX2(nu, nv, zu, zv *uint64, words int) parities

//go:noescape
func foldCommonAVX2(a, b *uint64, words int) uint64
