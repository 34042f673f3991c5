package rhythm

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func wave(n int, turns func(i float64) float64) []float64 {
	return generate(n, func(i float64) float64 { return math.Sqrt2 * math.Sin(2*math.Pi*turns(i)) }).Values
}

func TestALoopIsSoughtAtTheSurveyedPeriod(t *testing.T) {
	channels := [][]float64{wave(1000, func(i float64) float64 { return i / 50 })}
	failure, period := errors.New("no memory"), 0.0
	_, err := Find(t.Context(), channels, Prior{}, func(_ context.Context, o Outline) ([]float64, error) {
		period = o.Samples
		return nil, failure
	})
	if !errors.Is(err, failure) || math.Abs(period-50) > 1 {
		t.Errorf("the loop was sought at %g; error %v", period, err)
	}
}

func TestALoopIsProposedOnlyIfItsTurnsCanBeRead(t *testing.T) {
	s := NewSearch([][]float64{wave(1000, func(i float64) float64 { return i / 50 })}, fitted)
	turning := func(turns float64) []float64 { return floats.Span(make([]float64, 1000), 0, turns) }
	for name, c := range map[string]struct {
		phase    []float64
		proposed bool
	}{
		"no loop": {nil, false}, "one turn": {turning(1), false}, "two samples a turn": {turning(500), false},
		"the cycle": {turning(20), true},
	} {
		if got, err := s.addLoop(t.Context(), nil, c.phase); err != nil || (len(got) > 0) != c.proposed {
			t.Errorf("%s: %d candidates; error %v", name, len(got), err)
		}
	}
}

func TestAHintMayMeanTheLongerOfTwoAlternatingCycles(t *testing.T) {
	even, alternating := reads(Steady, 60, 20, 5), reads(Steady, 60, 20, 5)
	alternating.longer = 100
	if got := (Prior{Wanted: 100}).sorted([]Candidate{even, alternating}); len(got) != 1 || got[0].longer != 100 {
		t.Errorf("%d candidates are left", len(got))
	}
}

func TestOutlinePassesOverOneOddCycleAndFindsTheSureOnes(t *testing.T) {
	r := Rhythm{Found: true, Candidate: Candidate{Period: 100}}
	start := 0.0
	for k, length := range []float64{100, 100, 100, 170, 100, 100, 100, 100, 100, 100, 100, 100, 100} {
		c := Cycle{start, start + length, 0.8}
		if 6 <= k && k <= 10 {
			c.Confidence = 1
		}
		r.Cycles, start = append(r.Cycles, c), c.End
	}
	if got := r.Outline(); got.Longest != 100 || got.Steadiest != 920 {
		t.Errorf("got %+v", got)
	}
}

func TestManyChannelsGiveWayToTheComponentsThatTheyHold(t *testing.T) {
	strong := wave(600, func(i float64) float64 { return i / 50 })
	weak := wave(600, func(i float64) float64 { return i / 30 })
	var channels [][]float64
	for c := range 8 {
		channels = append(channels, floats.AddScaledTo(make([]float64, 600), strong, 0.1*float64(c%2*2-1), weak))
	}
	got := Principal(channels)
	if len(got) != 2 || len(Principal(channels[:6])) != 6 {
		t.Fatalf("%d components", len(got))
	}
	for k, want := range [][]float64{strong, weak} {
		likeness, size := math.Abs(stat.Correlation(got[k], want, nil)), stat.PopStdDev(got[k], nil)
		if likeness < 0.9999 || math.Abs(size-math.Pow(0.1, float64(k))) > 1e-6 {
			t.Errorf("component %d has the size %g and the correlation %g", k, size, likeness)
		}
	}
}

func TestTheRidgeFollowsALastingChangeEitherWayAndNoBriefOne(t *testing.T) {
	for _, want := range [][]int{{0, 0, 0, 1, 1, 1, 1}, {1, 1, 1, 0, 0, 0, 0}} {
		powers := [][]float64{make([]float64, len(want)), make([]float64, len(want))}
		for frame, band := range want {
			powers[band][frame] = 0.5 // a move costs 1
		}
		powers[want[0]][5] = 0.6
		powers[want[6]][6] = 1.5
		if got := strongestPath([]float64{16, 16}, powers, 1); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// The nearest cycles tell how many turns fit into a break. Where there is none, the clock does.
func TestPhaseKeepsItsSpeedAcrossABreak(t *testing.T) {
	for want, marks := range map[float64][]float64{4: {100, 500, 900}, 5: {20, 100, 500, 580}} {
		if phase := marked(1000, marks...).Phase(1000); !(math.Abs(phase[500]-phase[100]-want) < 1e-9) {
			t.Errorf("with marks at %v, the break has %g turns", marks, phase[500]-phase[100])
		}
	}
}

func TestOutlineSpansTheMiddleEightTenthsOfTheTime(t *testing.T) {
	r := Rhythm{Found: true, Candidate: Candidate{Period: 150}}
	for start, length := 0.0, 100.0; length <= 200; start, length = start+length, length+1 {
		r.Cycles = append(r.Cycles, Cycle{start, start + length, 1})
	}
	// The time spent in cycles up to a length L grows as L² - 100².
	want := []float64{math.Sqrt(13e3), math.Sqrt(25e3), math.Sqrt(37e3)}
	if o := r.Outline(); floats.Distance([]float64{o.Shortest, o.Samples, o.Longest}, want, math.Inf(1)) > 1 {
		t.Errorf("got %+v, want %v", o, want)
	}
}

func TestASineIsAllToneToAClockOfItsPeriod(t *testing.T) {
	const samples, period = 10_000, 50
	s := NewSearch([][]float64{wave(samples, func(i float64) float64 { return i / period })}, fitted)
	candidates, err := s.Examine(t.Context(), []*Proposal{steady(samples, period)}, true)
	if err != nil || len(candidates) == 0 {
		t.Fatalf("%d candidates; error %v", len(candidates), err)
	}
	if got := candidates[0].tonePower; !(math.Abs(got-1) < 0.1) {
		t.Errorf("the tone has %g of the power", got)
	}
}

func TestWithNoCandidateThereIsNoRhythm(t *testing.T) {
	if r := rank(compare(nil, nil, Prior{}), Prior{}); r.Found {
		t.Errorf("got %+v", r)
	}
}
