package persistence

// The kernels in this file have vector forms in kernels_amd64.s, which are tested against them.

// markNotAbovePortable sets bit v of marks, for each v in range of row, to whether row[v] is not above limit. A NaN
// is not above it. The rest of the last word is cleared.
func markNotAbovePortable(marks []uint64, row []float64, limit float64) {
	for k := 0; k*64 < len(row); k++ {
		var word uint64
		scales := row[k*64 : min(k*64+64, len(row))]
		for i := len(scales) - 1; i >= 0; i-- {
			word = word<<1 | bit(!(scales[i] > limit))
		}
		marks[k] = word
	}
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// parities says which sums a cocycle has on the paths u-w-v through the common neighbours w of an edge's ends.
type parities uint8

const (
	someEven parities = 1 << iota
	someOdd
)

// pathParitiesPortable takes the neighbours of u and v, and the cocycle's rows at u and v.
func pathParitiesPortable(nu, nv, zu, zv bitset) parities {
	var even, odd uint64
	nv, zu, zv = nv[:len(nu)], zu[:len(nu)], zv[:len(nu)]
	for k := range nu {
		link, sum := nu[k]&nv[k], zu[k]^zv[k]
		even |= link &^ sum
		odd |= link & sum
	}
	return parities(bit(even != 0) | bit(odd != 0)<<1)
}

// foldCommonPortable returns the union of the words of the intersection of a and b.
func foldCommonPortable(a, b bitset) (folded uint64) {
	for k, word := range b[:len(a)] {
		folded |= a[k] & word
	}
	return folded
}
