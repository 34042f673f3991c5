package nearest

import (
	"math"

	"flowtopo/signal"
)

// TileWidth is the number of samples whose distances are summed side by side.
const TileWidth = 16

// Tiles holds points TileWidth at a time, channel by channel, as vector instructions want them.
type Tiles []float64

// NewTiles copies x.
func NewTiles(x signal.Signal) Tiles {
	n, d := x.Len(), x.Dim()
	tiles := make(Tiles, (n+TileWidth-1)/TileWidth*TileWidth*d)
	for i := range n {
		for c, value := range x.Values[i*d:][:d] {
			tiles[(i/TileWidth*d+c)*TileWidth+i%TileWidth] = value
		}
	}
	return tiles
}

// Squares fills row with the [SquaredDistance] from point to the samples from first on, a multiple of TileWidth.
func (t Tiles) Squares(row, point []float64, first int) {
	d, whole := len(point), len(row)/TileWidth*TileWidth
	if whole > 0 {
		squaredDistances(row[:whole], point, t[first*d:][:whole*d])
	}
	if whole < len(row) {
		var last [TileWidth]float64
		squaredDistances(last[:], point, t[(first+whole)*d:][:TileWidth*d])
		copy(row[whole:], last[:])
	}
}

// Distances fills row with factor times the roots of [Tiles.Squares]. In one pass, the roots overlap with the sums.
func (t Tiles) Distances(row, point []float64, first int, factor float64) {
	d, whole := len(point), len(row)/TileWidth*TileWidth
	if whole > 0 {
		distances(row[:whole], point, t[first*d:][:whole*d], factor)
	}
	t.Squares(row[whole:], point, first+whole)
	takeRoots(row[whole:], factor)
}

func takeRoots(squares []float64, factor float64) {
	for j, square := range squares {
		squares[j] = factor * math.Sqrt(square)
	}
}

// The portable kernels take whole tiles. Each has a vector form, which is tested against it.

func distancesPortable(row, point, tiles []float64, factor float64) {
	squaredDistancesPortable(row, point, tiles)
	takeRoots(row, factor)
}

func squaredDistancesPortable(squares, point, tiles []float64) {
	for j := 0; j < len(squares); j += 4 {
		tile := tiles[j/TileWidth*TileWidth*len(point)+j%TileWidth:]
		var s0, s1, s2, s3 float64
		for c, value := range point {
			other := tile[c*TileWidth:][:4]
			d0, d1, d2, d3 := other[0]-value, other[1]-value, other[2]-value, other[3]-value
			s0, s1, s2, s3 = s0+float64(d0*d0), s1+float64(d1*d1), s2+float64(d2*d2), s3+float64(d3*d3)
		}
		*(*[4]float64)(squares[j:]) = [4]float64{s0, s1, s2, s3}
	}
}

// markWithinPortable finds the squares for one tile, and sets a bit for each that is at most limit.
func markWithinPortable(squares *[TileWidth]float64, point, tile []float64, limit float64) (marks uint) {
	squaredDistancesPortable(squares[:], point, tile)
	for j, square := range squares {
		if square <= limit {
			marks |= 1 << j
		}
	}
	return marks
}

// SquaredDistance returns the squared Euclidean distance between a and b.
func SquaredDistance(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	for c, v := range a {
		sum += float64((v - b[c]) * (v - b[c])) // not fused, so that every form gives the same bits
	}
	return sum
}
