//go:build !amd64 || purego

package nearest

func squaredDistances(squares, point, tiles []float64) {
	squaredDistancesPortable(squares, point, tiles)
}

func distances(row, point, tiles []float64, factor float64) {
	distancesPortable(row, point, tiles, factor)
}

func markWithin(squares *[TileWidth]float64, point, tile []float64, limit float64) (marks uint) {
	return markWithinPortable(squares, point, tile, limit)
}
