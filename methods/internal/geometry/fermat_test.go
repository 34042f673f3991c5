package geometry

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

var clouds = []struct {
	name  string
	d     int
	place func(random *rand.Rand, time float64, p []float64) // p starts as Gaussian noise
}{
	{"gaussian 2-D", 2, func(*rand.Rand, float64, []float64) {}},
	{"gaussian 16-D", 16, func(*rand.Rand, float64, []float64) {}},
	{"gaussian 60-D", 60, func(*rand.Rand, float64, []float64) {}},
	{"line", 1, func(*rand.Rand, float64, []float64) {}},
	{"one point", 2, func(_ *rand.Rand, _ float64, p []float64) { clear(p) }},
	{"lattice", 2, func(r *rand.Rand, _ float64, p []float64) { p[0], p[1] = float64(r.IntN(9)), float64(r.IntN(9)) }},
	{"tight clusters", 2, func(r *rand.Rand, _ float64, p []float64) {
		p[0], p[1] = float64(r.IntN(3))+1e-9*p[0], float64(r.IntN(2))+1e-9*p[1]
	}},
	{"loop", 3, func(_ *rand.Rand, time float64, p []float64) {
		sin, cos := math.Sincos(60 * time)
		floats.AddScaledTo(p, []float64{cos, sin, sin * cos}, 0.03, p)
	}},
}

func makeCloud(n, d int, place func(*rand.Rand, float64, []float64)) signal.Signal {
	random := seeded(n)
	x := gaussianCloud(random, n, d)
	for i := range n {
		place(random, float64(i)/float64(n), x.At(i))
	}
	return x
}

func floydWarshall(x signal.Signal, p float64) [][]float64 {
	cost := make([][]float64, x.Len())
	for i := range cost {
		for j := range cost {
			cost[i] = append(cost[i], math.Pow(floats.Distance(x.At(i), x.At(j), 2), p))
		}
	}
	for k := range cost {
		for i := range cost {
			for j := range cost {
				cost[i][j] = min(cost[i][j], cost[i][k]+cost[k][j])
			}
		}
	}
	return cost
}

func TestFermatAgreesWithFloydWarshall(t *testing.T) {
	for _, cloud := range clouds {
		for _, n := range []int{1, 2, 33, 140} {
			for _, p := range []float64{1, 1.1, 2, 3, 8} {
				x := makeCloud(n, cloud.d, cloud.place)
				edges, err := Fermat(t.Context(), x, p)
				if err != nil {
					t.Fatal(err)
				}
				for i, want := range floydWarshall(x, p) {
					for j, got := range edges.Row(i) {
						if !near(got, want[j], 1e-13) {
							t.Fatalf("%s of %d, p = %v, samples %d and %d: got %v, want %v", cloud.name, n, p, i, j, got, want[j])
						}
					}
				}
			}
		}
	}
}

// The Gabriel graph of points in the plane has about two edges for each.
func TestFewHopsAreKept(t *testing.T) {
	x := gaussianCloud(seeded(1), 600, 2)
	direct, _ := storeRows(t.Context(), x.Len(), newDistances(x, 1).squares)
	graph, err := usefulHops(t.Context(), direct, firstCopies(x))
	ends := 0
	for _, hops := range graph {
		ends += len(hops)
	}
	if err != nil || ends/2 > 3*x.Len() {
		t.Errorf("%d edges among %d points; error %v", ends/2, x.Len(), err)
	}
}

func TestARepeatedSampleIsTiedToItsFirstCopyAlone(t *testing.T) {
	x := signal.Signal{Channels: []string{"x"}, Values: []float64{5, 0, 5, 9, 5}}
	direct, _ := storeRows(t.Context(), x.Len(), newDistances(x, 1).squares)
	graph, err := usefulHops(t.Context(), direct, firstCopies(x))
	if tie := []hop{{to: 0}}; err != nil || !slices.Equal(graph[2], tie) || !slices.Equal(graph[4], tie) {
		t.Errorf("got %v, %v", graph, err)
	}
}

func TestRelaxKernelsAgree(t *testing.T) {
	random := seeded(1)
	all := make([]costs, 9)
	for i := range all {
		all[i] = costs(normals(random, groupSize))
	}
	fell := map[bool]int{}
	for range 300 {
		hops := make([]hop, random.IntN(4))
		for k := range hops {
			hops[k] = hop{random.IntN(len(all)), 6 * random.Float64()}
		}
		got := costs(normals(random, groupSize))
		want := got
		wantFell := relaxPortable(&want, all, hops)
		if relax(&got, all, hops) != wantFell || got != want {
			t.Fatalf("hops %v: got %v, want %v", hops, got, want)
		}
		fell[wantFell]++
	}
	if len(fell) != 2 {
		t.Errorf("the cases cover only %v", fell)
	}
}

func BenchmarkFermat(b *testing.B) {
	for _, cloud := range clouds {
		for _, n := range []int{1000, 3500} {
			if n > 1000 && cloud.d > 16 {
				continue // cubic
			}
			x := makeCloud(n, cloud.d, cloud.place)
			b.Run(fmt.Sprint(cloud.name, "/", n), perPair(n*(n-1)/2, func() { _, _ = Fermat(b.Context(), x, 2) }))
		}
	}
}
