package nearest

import (
	"math"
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
		roots, plainRoots := make([]float64, len(got)), make([]float64, len(plain))
		tiles.Distances(roots, x.At(0), TileWidth, 0.3)
		distancesPortable(plainRoots, x.At(0), tiles, 0.3)
		for j := TileWidth; j < n; j++ {
			if want := 0.3 * math.Sqrt(plain[j]); roots[j-TileWidth] != want || plainRoots[j] != want {
				t.Errorf("%d-D, sample %d: got the roots %v and %v, want %v", d, j, roots[j-TileWidth], plainRoots[j], want)
			}
			if want := SquaredDistance(x.At(0), x.At(j)); got[j-TileWidth] != want || plain[j] != want {
				t.Errorf("%d-D, sample %d: got %v and %v, want %v", d, j, got[j-TileWidth], plain[j], want)
			}
		}
	}
}

func TestMarksAreOfTheSquaresAtMostTheLimit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for d := 1; d < 9; d++ {
		x := signal.New(TileWidth, make([]string, d)...)
		for k := range x.Values {
			x.Values[k] = random.NormFloat64()
		}
		x.At(5)[0] = math.NaN()
		var want, got, plain [TileWidth]float64
		tile := NewTiles(x)
		tile.Squares(want[:], x.At(0), 0)
		for _, limit := range want {
			marks, plainMarks := markWithin(&got, x.At(0), tile, limit), markWithinPortable(&plain, x.At(0), tile, limit)
			for j, square := range want {
				if marked := marks>>j&1 == 1; marks != plainMarks || marked != (square <= limit) || marked && got[j] != square {
					t.Fatalf("%d-D, limit %v: marks %b and %b of %v, for %v", d, limit, marks, plainMarks, got, want)
				}
			}
		}
	}
}
