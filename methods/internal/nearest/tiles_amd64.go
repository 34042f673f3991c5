//go:build !purego

package nearest

import "golang.org/x/sys/cpu"

func squaredDistances(squares, point, tiles []float64) {
	if cpu.X86.HasAVX2 && len(point) > 0 {
		squaredDistancesAVX2(squares, point, tiles)
	} else {
		squaredDistancesPortable(squares, point, tiles)
	}
}

//go:noescape
func squaredDistancesAVX2(squares, point, tiles []float64)
