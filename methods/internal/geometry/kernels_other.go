//go:build !amd64 || purego

package geometry

func squaredDistances(squares, point, tiles []float64) {
	squaredDistancesPortable(squares, point, tiles)
}

func scaledRoots(row, squares []float64, factor float64) { scaledRootsPortable(row, squares, factor) }

func (s solids) contactRow(row []float64) { s.contactRowPortable(row) }

func relax(own *costs, all []costs, hops []hop) bool { return relaxPortable(own, all, hops) }
