//go:build !amd64 || purego

package nearest

func squaredDistances(squares, point, tiles []float64) {
	squaredDistancesPortable(squares, point, tiles)
}
