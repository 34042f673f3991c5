//go:build !amd64 || purego

package persistence

func markNotAbove(marks []uint64, row []float64, limit float64) {
	markNotAbovePortable(marks, row, limit)
}

func pathParities(nu, nv, zu, zv bitset) parities { return pathParitiesPortable(nu, nv, zu, zv) }

func foldCommon(a, b bitset) uint64 { return foldCommonPortable(a, b) }
