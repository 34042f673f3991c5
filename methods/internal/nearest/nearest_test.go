package nearest

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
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

// byDistance sorts every other sample within the horizon of sample i.
func byDistance(x signal.Signal, i, horizon int) (all []Neighbour) {
	for j := max(0, i-horizon); j < min(x.Len(), i+horizon+1); j++ {
		if j != i {
			all = append(all, Neighbour{j, SquaredDistance(x.At(i), x.At(j))})
		}
	}
	slices.SortStableFunc(all, func(a, b Neighbour) int { return cmp.Compare(a.Squared, b.Squared) })
	return all
}

func TestAgreesWithLookingAtEverySample(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := walk(t)
		horizon, k := rapid.IntRange(1, 160).Draw(t, "horizon"), rapid.IntRange(0, 30).Draw(t, "k")
		i, radius := rapid.IntRange(0, x.Len()-1).Draw(t, "i"), float64(rapid.IntRange(0, 5).Draw(t, "radius"))
		all, index := byDistance(x, i, horizon), New(x, horizon)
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

// A search starts from the radius that the last one needed, which misleads it where the density changes.
func TestEarlierSearchesChangeNoAnswer(t *testing.T) {
	random, x := rand.New(rand.NewPCG(1, 1)), signal.New(700, "x", "y")
	for at := range x.Values {
		x.Values[at] = random.NormFloat64() * math.Pow(10, float64(at/50%5))
	}
	used := New(x, 300)
	var found []Neighbour
	for i := range x.Len() {
		k := 1 + random.IntN(40)
		if found = used.Nearest(i, k, found); !slices.Equal(found, byDistance(x, i, 300)[:k]) {
			t.Fatalf("the %d nearest to sample %d are not %v", k, i, found)
		}
	}
}

func TestRunsSkipWhatIsFar(t *testing.T) {
	x, visited := signal.New(1000, "x"), 0
	floats.Span(x.Values, 0, 999)
	New(x, 1000).Runs(500, 10, func(from, to int) { visited += to - from })
	if most := 21 + 2*(runLength-1); visited > most {
		t.Errorf("%d samples are visited, want at most %d", visited, most)
	}
}

func TestGroupKeepsItsFirstPieceAndTheNearest(t *testing.T) {
	group := NewGroup(99, 4)
	for start, distance := range []float64{5, 9, 1, 7, 0, 8, 5} {
		group.Offer(start, distance)
	}
	if !slices.Equal(group.Members, []int{99, 4, 2, 0}) || group.Limit != 5 {
		t.Errorf("got %v, within %g", group.Members, group.Limit)
	}
}
