package nearest

import (
	"math/rand/v2"
	"testing"

	"flowtopo/signal"
)

func TestEveryFormOfADistanceGivesTheSameBits(t *testing.T) {
	const n = 3*TileWidth + 5
	random := rand.New(rand.NewPCG(1, 1))
	for d := 1; d < 9; d++ {
		x := signal.New(n, make([]string, d)...)
		for k := range x.Values {
			x.Values[k] = random.NormFloat64()
		}
		tiles, got, plain := NewTiles(x), make([]float64, n-TileWidth), make([]float64, 4*TileWidth)
		tiles.Squares(got, x.At(0), TileWidth)
		squaredDistancesPortable(plain, x.At(0), tiles)
		for j := TileWidth; j < n; j++ {
			if want := SquaredDistance(x.At(0), x.At(j)); got[j-TileWidth] != want || plain[j] != want {
				t.Errorf("%d-D, sample %d: got %v and %v, want %v", d, j, got[j-TileWidth], plain[j], want)
			}
		}
	}
}
