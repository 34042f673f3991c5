//go:build !purego

package persistence

import "golang.org/x/sys/cpu"

func markNotAbove(marks []uint64, row []float64, limit float64) {
	if !cpu.X86.HasAVX2 || len(row) < 64 {
		markNotAbovePortable(marks, row, limit)
		return
	}
	whole, rest := len(row)/64, len(row)%64
	markNotAboveAVX2(&marks[:whole][0], &row[0], whole, limit)
	if rest > 0 {
		markNotAboveAVX2(&marks[whole], &row[len(row)-64], 1, limit)
		marks[whole] >>= 64 - rest
	}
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

//go:noescape
func markNotAboveAVX2(marks *uint64, row *float64, words int, limit float64)

//go:noescape
func pathParitiesAVX2(nu, nv, zu, zv *uint64, words int) parities

//go:noescape
func foldCommonAVX2(a, b *uint64, words int) uint64
