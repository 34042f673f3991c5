package localprojection

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func whiteNoise(n int, seed uint64) []float64 {
	random := rand.New(rand.NewPCG(seed, 1))
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func TestNearestMatchesSorting(t *testing.T) {
	const start, window, k = 70, 25, 12
	b := block{whiteNoise(600, 1), 2}
	want := make([]int, b.len()-window+1)
	for i := range want {
		want[i] = i
	}
	distance := func(i int) float64 {
		return floats.Distance(b.slice(i, i+window).values, b.slice(start, start+window).values, 2)
	}
	slices.SortFunc(want, func(i, j int) int { return cmp.Compare(distance(i), distance(j)) })
	if got := neighbours(b, start, window, k); !slices.Equal(got, want[:k]) {
		t.Errorf("got %v, want %v", got, want[:k])
	}
}

func TestProjectFindsAPlaneInNoise(t *testing.T) {
	for _, shape := range [][2]int{{40, 90}, {90, 40}} {
		rows, columns := shape[0], shape[1]
		var plane, vectors mat.Dense
		plane.Mul(mat.NewDense(rows, 2, whiteNoise(2*rows, 1)), mat.NewDense(2, columns, whiteNoise(2*columns, 2)))
		vectors.Add(&plane, mat.NewDense(rows, columns, whiteNoise(rows*columns, 3)))
		if got := project(&vectors, autoDimension); got != 2 {
			t.Errorf("%v: dimension %d, want 2", shape, got)
		}
		vectors.Sub(&vectors, &plane)
		// Two directions and a mean take about 2(rows+columns) + columns of the noise's degrees of freedom.
		if left := math.Pow(mat.Norm(&vectors, 2), 2); left > 4*float64(rows+columns) {
			t.Errorf("%v: %.0f of the noise's %d squares are left", shape, left, rows*columns)
		}
	}
}

func TestSurveyMeasuresNoiseUnderTonesAndShocks(t *testing.T) {
	for name, add := range map[string]func(i int) float64{
		"tone":   func(i int) float64 { return 30 * math.Sin(2*float64(i)) },
		"shocks": func(i int) float64 { return 100 * float64(i%97/96) },
	} {
		values := whiteNoise(5000, 4)
		for i := range values {
			values[i] += add(i)
		}
		if noise, _ := survey(values); math.Abs(noise-1) > 0.1 {
			t.Errorf("%s: noise %.3f, want 1", name, noise)
		}
	}
}

// Each estimate alone is the lower on one of these: the shocks fill every frequency, and the tone every moment.
func TestSurveyFindsTheNoiseUnderShocksAndUnderATone(t *testing.T) {
	for name, clean := range map[string]func(i int) float64{
		"shocks": func(i int) float64 { return float64(10 * (i % 401 / 400)) },
		"a tone": func(i int) float64 { return math.Sin(2 * float64(i)) },
	} {
		random, values := rand.New(rand.NewPCG(1, 1)), make([]float64, 40_000)
		for i := range values {
			values[i] = clean(i) + 0.1*random.NormFloat64()
		}
		if noise, _ := survey(values); math.Abs(noise/0.1-1) > 0.03 {
			t.Errorf("under %s, the noise is %.4f, want 0.1", name, noise)
		}
	}
}
