package builtin_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/methods/persistence"
	"flowtopo/param"
	"flowtopo/signal"
)

func planar(n int, place func(i int) (x, y float64)) signal.Signal {
	points := signal.New(n, "x", "y")
	for i := range n {
		points.At(i)[0], points.At(i)[1] = place(i)
	}
	return points
}

// circling goes round a circle in so many samples.
func circling(n int, period float64) signal.Signal {
	return planar(n, func(i int) (x, y float64) { return math.Sincos(2 * math.Pi * float64(i) / period) })
}

func TestNotesSayWhatWasChosenAndWhatIsInDoubt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	noise := planar(300, func(int) (x, y float64) { return random.NormFloat64(), random.NormFloat64() })
	eight := planar(100, func(i int) (x, y float64) { return math.Sin(float64(i) / 15.9), math.Sin(float64(i) / 7.95) })
	circle := circling(200, 50.3)
	circle.Rate = 100
	for _, c := range []struct {
		spec      string
		x         signal.Signal
		want, not string
		unchanged bool
	}{
		{"rips embed=none", circle, "(death)", "weak", false},
		{"rips embed=none", eight, "the loop is weak", "the only one", false},
		{"rips scale=0.5", noise, "Value:0.5}] Warnings:[the signal has no cycle", "NoLoop:the", false},
		{"rips", noise, "NoLoop:the signal has no cycle", "Name:scale", true},
		{"knn", noise, "NoLoop:the signal has no cycle", "Warnings:[the", true},
		{"bandpass", noise, "NoLoop:the signal has no cycle", "Name:band", true},
		{"bandpass period=50", circle, "0.01 to 0.5 cycles per sample", "NoLoop:the", false},
		{"bandpass period=1000", circle, "0.0025 to 0.03 cycles per sample", "NoLoop:the", false},
		{"lowpass cutoff=0.1 order=2", circle, "(10 Hz)", "NoLoop:the", false},
		{"adaptive-moving-average", circling(4000, 64), "256 samples} {Name:window Value:32 to 32", "NoLoop:the", false},
		{"adaptive-moving-average", circling(3, 3), "Choices:[]", "frame", true},
		{"cknn embed=none k=3", circling(200, 10), "equal all their nearest", "NoLoop:the", false},
		{"ellipsoid embed=none k=20 tau=7", circling(30, 30), "shaped by most of the signal", "NoLoop:the", false},
	} {
		words := strings.Fields(c.spec)
		got := denoise(t, words[0], c.x, words[1:]...)
		got.Notes.Loop = nil
		notes := fmt.Sprintf("%+v", got.Notes)
		if !strings.Contains(notes, c.want) || strings.Contains(notes, c.not) {
			t.Errorf("%s: the notes are %s, want %q and not %q", c.spec, notes, c.want, c.not)
		}
		if c.unchanged && !slices.Equal(got.Signal.Values, c.x.Values) {
			t.Errorf("%s changes a signal that it has nothing to say of", c.spec)
		}
	}
}

func TestProgressComesToItsTotal(t *testing.T) {
	finished := make(chan string, 100)
	ctx := methods.WithProgress(t.Context(), func(stage string, done, total int) {
		if stage == "filtering" && done == total {
			finished <- stage
		}
	})
	_, err := newMethod[methods.Denoiser](t, "rips", "embed=none").Denoise(ctx, circling(300, 50.3))
	if err != nil || len(finished) != 1 {
		t.Errorf("the filter finished %d times; error %v", len(finished), err)
	}
}

func TestOnlyFermatStoresItsEdges(t *testing.T) {
	for spec, limit := range map[string]int{"rips": persistence.MaxSourceVertices, "fermat": persistence.MaxVertices} {
		space, err := newMethod[methods.Filtration](t, spec, "embed=none").Build(t.Context(), circling(50, 50))
		if err != nil {
			t.Fatal(err)
		}
		source, err := methods.SourceOf(t.Context(), space, methods.AllSamples(space))
		_, stored := source.(*persistence.Edges)
		if err != nil || stored != (spec == "fermat") || methods.ExactLimit(space) != limit {
			t.Errorf("%s: stored is %t, and the limit %d; error %v", spec, stored, methods.ExactLimit(space), err)
		}
		for _, outside := range []int{-1, 50} {
			if _, err := methods.SourceOf(t.Context(), space, []int{0, outside}); err == nil {
				t.Errorf("%s takes sample %d of 50", spec, outside)
			}
		}
	}
}

// Rounding up to a grid can part two scales by a whole step, however close they were.
func TestAGridWidensTheProvedBoundByAStep(t *testing.T) {
	rips := newMethod[methods.Filtration](t, "rips", "embed=none", "grid=0.1:2:20")
	space, err := rips.Build(t.Context(), circling(400, 400))
	if err != nil {
		t.Fatal(err)
	}
	s, err := methods.ChooseLandmarks(t.Context(), space, 100)
	if err != nil || !s.Proved || math.Abs(s.Bound-s.Cover-0.1) > 1e-12 {
		t.Errorf("the bound is %g for a cover of %g; error %v", s.Bound, s.Cover, err)
	}
}

func TestAnEmptyBandIsRefused(t *testing.T) {
	_, err := builtin.Registry().New("bandpass", param.Setting{Name: "low", Value: "30"})
	if err == nil || !strings.Contains(err.Error(), "less than high") {
		t.Errorf("got %v", err)
	}
}

func TestValuesWhoseSquaresWouldOverflowAreRefused(t *testing.T) {
	for _, size := range []float64{1e31, 1e-31} {
		x := planar(10, func(i int) (x, y float64) { return size * float64(i%2), 0 })
		_, err := newMethod[methods.Filtration](t, "rips").Build(t.Context(), x)
		if err == nil || !strings.Contains(err.Error(), "rescale the signal") {
			t.Errorf("at a size of %g: got %v", size, err)
		}
	}
}
