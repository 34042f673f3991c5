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

func distances(row, point, tiles []float64, factor float64) {
	if cpu.X86.HasAVX2 && len(point) > 0 {
		distancesAVX2(row, point, tiles, factor)
	} else {
		distancesPortable(row, point, tiles, factor)
	}
}

func markWithin(squares *[TileWidth]float64, point, tile []float64, limit float64) (marks uint) {
	if cpu.X86.HasAVX2 && len(point) > 0 {
		return markWithinAVX2(squares, point, &tile[:TileWidth*len(point)][0], limit)
	}
	return markWithinPortable(squares, point, tile, limit)
}

//go:noescape
func distancesAVX2(row, point, tiles []float64, factor float64)

//go:noescape
func markWithinAVX2(squares *[TileWidth]float64, point []float64, tile *float64, limit float64) (marks uint)

//go:noescape
func squaredDistancesAVX2(squares, point, tiles []float64)
