package autotune

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

// family has a score of 1 + (log(width/best))² + (order-2)², by leaving nothing of a standardised channel and claiming
// the degrees of freedom that give that.
func family(best, low, high float64, orders ...int) Smoothers {
	return Smoothers{
		Orders: orders,
		Widths: func(int, int) (float64, float64) { return low, high },
		Smooth: func(out, y []float64, s Setting) float64 {
			clear(out)
			score := 1 + math.Pow(math.Log(s.Width/best), 2) + math.Pow(float64(s.Order-2), 2)
			return float64(len(y)) * (1 - 1/math.Sqrt(score))
		},
		Describe: func(Setting) string { return "described" },
	}
}

func TestTuningFindsTheLeastScoreWithinItsRange(t *testing.T) {
	y := slices.Repeat([]float64{-1, 1}, 50)
	for _, best := range []float64{0.5, 2, 3.3, 7.7, 19, 64, 99, 300} {
		got, want := family(best, 2, 100, 1, 2, 3).tune(t.Context(), y), min(max(best, 2), 100)
		if got.Order != 2 || math.Abs(math.Log(got.Width/want)) > 0.026 {
			t.Errorf("got %+v, want order 2 and a width within 2.6%% of %g", got, want)
		}
	}
}

func TestAGivenOrderIsTheOnlyOne(t *testing.T) {
	given, all := Orders(5, -1, 2, 4), Orders(-1, -1, 2, 4)
	if !slices.Equal(given, []int{5}) || !slices.Equal(all, []int{2, 4}) {
		t.Errorf("got %v and %v", given, all)
	}
}

func TestAChannelStaysIfItIsConstantOrTooShort(t *testing.T) {
	x := signal.Signal{Channels: []string{"constant", "wave"}, Values: []float64{7, 1, 7, 3, 7, 1, 7, 3}}
	got, err := family(3, 2, 100, 2).Denoise(t.Context(), x)
	means := slices.Repeat([]float64{7, 2}, 4)
	if err != nil || !floats.EqualApprox(got.Signal.Values, means, 1e-14) || len(got.Notes.Choices) != 1 {
		t.Errorf("got %+v, %v", got, err)
	}
	got, err = family(3, 5, 4, 2).Denoise(t.Context(), x)
	warned := strings.Contains(strings.Join(got.Notes.Warnings, ""), `"wave"`)
	if err != nil || !slices.Equal(got.Signal.Values, x.Values) || !warned {
		t.Errorf("with no width to try, got %+v, %v", got, err)
	}
}

func TestALongChannelIsTunedOnEvenlySpreadExcerpts(t *testing.T) {
	y := floats.Span(make([]float64, 1_000_000), 0, 999_999)
	var middles []float64
	for _, part := range excerpt(y) {
		middles = append(middles, part[len(part)/2])
	}
	if !floats.EqualApprox(middles, []float64{125_000, 375_000, 625_000, 875_000}, 1e-9) {
		t.Errorf("the excerpts lie round %v", middles)
	}
	if whole := excerpt(y[:60_000]); len(whole) != 1 || len(whole[0]) != 60_000 {
		t.Errorf("a short channel is cut into %d parts", len(whole))
	}
}
