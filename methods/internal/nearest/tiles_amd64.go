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

func markWithin(squares *[TileWidth]float64, point, tile []float64, limit float64) (marks uint) {
	if cpu.X86.HasAVX2 && len(point) > 0 {
		return markWithinAVX2(squares, point, &tile[:TileWidth*len(point)][0], limit)
	}
	return markWithinPortable(squares, point, tile, limit)
}

//go:noescape
func markWithinAVX2(squares *[TileWidth]float64, point []float64, tile *float64, limit float64) (marks uint)

//go:noescape
func squaredDistancesAVX2(squares, point, tiles []float64)
