package recurrence

import (
	"math"
	"slices"
	"testing"

	"flowtopo/datasets"
	"flowtopo/internal/fixture"
)

func TestTrueLagsMatchTheReference(t *testing.T) {
	chirp, err := datasets.Registry().New("chirp")
	if err != nil {
		t.Fatal(err)
	}
	data, err := chirp.Load(t.Context(), datasets.Draw{})
	if err != nil {
		t.Fatal(err)
	}
	want := fixture.Reference(t, "chirp.returns.true.csv")
	for i, lag := range trueLags(data.Phase) {
		if w := want.At(i)[want.Dim()-1]; float64(lag) != w {
			t.Errorf("sample %d: lag %d, want %g", i, lag, w)
		}
	}
}

func TestWholePeriodGivesOneLag(t *testing.T) {
	phase := make([]float64, 5000)
	for i := range phase {
		phase[i] = 2 * math.Pi * float64(i) / 70
	}
	if lags := slices.Compact(trueLags(phase)); !slices.Equal(lags, []int{70, 0}) {
		t.Errorf("the lags are %v", lags)
	}
}

func TestScoreBoundaries(t *testing.T) {
	for _, c := range []struct {
		lag, truth int
		want       Score
	}{
		{0, 2, Score{Missed: 100}}, {74, 100, Score{Early: 100}}, {75, 100, Score{Short: 100}}, {84, 100, Score{Short: 100}},
		{85, 100, Score{Right: 100}}, {101, 100, Score{Right: 100, WithinOne: 100}}, {115, 100, Score{Right: 100}},
		{116, 100, Score{Late: 100}}, {4, 6, Score{Right: 100}}, {9, 6, Score{Late: 100}},
	} {
		got := score([]int{c.lag, 30}, []int{c.truth, 0}) // the second sample has no true return, and does not count
		if got.Found, got.MedianLag = 0, 0; got != c.want {
			t.Errorf("%d for %d: got %+v", c.lag, c.truth, got)
		}
	}
}

func TestScoreWithoutTruth(t *testing.T) {
	if got := score([]int{10, 0, 40, 20, 30}, nil); got.Found != 80 || got.MedianLag != 25 || !math.IsNaN(got.Right) {
		t.Errorf("got %+v", got)
	}
}
