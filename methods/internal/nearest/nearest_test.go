package nearest

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"flowtopo/signal"
)

// walk is a trajectory on a grid, so that many distances tie.
func walk(t *rapid.T) signal.Signal {
	steps := rapid.SliceOfN(rapid.IntRange(0, 8), 1, 150).Draw(t, "steps")
	x := signal.New(len(steps), "x", "y")
	var east, north int
	for i, step := range steps {
		east, north = east+step%3-1, north+step/3-1
		copy(x.At(i), []float64{float64(east), float64(north)})
	}
	return x
}

func TestAgreesWithLookingAtEverySample(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := walk(t)
		horizon, k := rapid.IntRange(1, 160).Draw(t, "horizon"), rapid.IntRange(0, 30).Draw(t, "k")
		i, radius := rapid.IntRange(0, x.Len()-1).Draw(t, "i"), float64(rapid.IntRange(0, 5).Draw(t, "radius"))
		var all []Neighbour
		for j := max(0, i-horizon); j < min(x.Len(), i+horizon+1); j++ {
			if j != i {
				all = append(all, Neighbour{j, SquaredDistance(x.At(i), x.At(j))})
			}
		}
		slices.SortStableFunc(all, func(a, b Neighbour) int { return cmp.Compare(a.Squared, b.Squared) })

		index := New(x, horizon)
		if got, want := index.Nearest(i, k, nil), all[:min(k, len(all))]; !slices.Equal(got, want) {
			t.Fatalf("nearest: got %v, want %v", got, want)
		}
		visited := make([]bool, x.Len())
		index.Runs(i, radius, func(from, to int) {
			for j := from; j < to; j++ {
				visited[j] = true
			}
		})
		for _, neighbour := range all {
			if neighbour.Squared <= radius*radius && !visited[neighbour.Sample] {
				t.Fatalf("the runs miss %v", neighbour)
			}
		}
	})
}

func TestFirstEntryComesFromOutside(t *testing.T) {
	const path = "iiooiiooi" // inside or outside, from sample 0
	inside := func(j int) bool { return path[j] == 'i' }
	x := signal.New(len(path), "x")
	for _, c := range []struct{ horizon, minLag, want int }{{9, 1, 4}, {9, 4, 4}, {9, 5, 8}, {7, 5, 0}, {9, 20, 0}} {
		if got := New(x, c.horizon).FirstEntry(0, c.minLag, inside); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
