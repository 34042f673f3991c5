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

// Each estimate alone is the lower on one kind: the shocks fill every frequency, and the tone every moment.
func TestSurveyMeasuresNoiseUnderTonesAndShocks(t *testing.T) {
	for name, c := range map[string]struct {
		samples   int
		tolerance float64
		add       func(i int) float64
	}{
		"tone":        {5000, 0.1, func(i int) float64 { return 30 * math.Sin(2*float64(i)) }},
		"shocks":      {5000, 0.1, func(i int) float64 { return 100 * float64(i%97/96) }},
		"a long tone": {40_000, 0.03, func(i int) float64 { return 10 * math.Sin(2*float64(i)) }},
		"rare shocks": {40_000, 0.03, func(i int) float64 { return 100 * float64(i%401/400) }},
	} {
		values := whiteNoise(c.samples, 4)
		for i := range values {
			values[i] += c.add(i)
		}
		if noise, _ := survey(values); math.Abs(noise-1) > c.tolerance {
			t.Errorf("%s: noise %.3f, want 1", name, noise)
		}
	}
}
