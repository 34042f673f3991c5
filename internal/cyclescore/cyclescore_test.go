package cyclescore

import (
	"math"
	"slices"
	"testing"
)

func cut(from float64, lengths ...float64) (spans []Span) {
	for _, length := range lengths {
		spans, from = append(spans, Span{from, from + length}), from+length
	}
	return spans
}

func TestEventsAllowAnOffsetAndJudgeEachCycleOnce(t *testing.T) {
	events := Events{0, 100, 200, 270, 400, 500, 600, 700}
	for name, c := range map[string]struct {
		cycles            []Span
		precision, recall float64
	}{
		"exact":       {events.Spans(), 1, 1},
		"late":        {cut(35, 100, 100, 70, 130, 100, 100, 100), 1, 1},
		"too steady":  {cut(0, 100, 100, 100, 100, 100, 100, 100), 3.0 / 5, 3.0 / 5},
		"one missing": {cut(0, 100, 100, 70, 130, 200, 100), 3.0 / 4, 3.0 / 5},
		"none":        {nil, 0, 0},
	} {
		if got := events.Cycles(c.cycles, 0.1); got.Precision != c.precision || got.Recall != c.recall {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestPeriodsCountTurnsAndPauses(t *testing.T) {
	periods := Periods(slices.Concat(slices.Repeat([]float64{10}, 60), make([]float64, 40), slices.Repeat([]float64{10}, 60)))
	got := periods.Cycles(cut(0, slices.Repeat([]float64{10}, 16)...), 0.1)
	if got.Precision != 12.0/16 || math.Abs(got.Recall-1) > 1e-9 || got.Verdicts[7] != Wrong {
		t.Errorf("cycles through the pause: got %+v", got)
	}
	strides := cut(0, 20, 20, 20)
	steps, pairs := periods.Cycles(strides, 0.1), periods.Pairs()[0].Cycles(strides, 0.1)
	if steps.F1() != 0 || pairs.Precision != 1 {
		t.Errorf("pairs of cycles score %+v, and as pairs %+v", steps, pairs)
	}
}

func TestReturnsWithoutALagAreWrong(t *testing.T) {
	lags := slices.Concat(slices.Repeat([]int{10}, 45), make([]int, 55))
	if got := Periods(slices.Repeat([]float64{10.5}, 100)).Returns(lags, 0.1); got != 34.0/68 {
		t.Errorf("periods: got %g", got)
	}
	if got := (Events{5, 15, 25, 35, 45, 55, 65, 75, 85, 95}).Returns(lags, 0.1); got != 0.5 {
		t.Errorf("events: got %g", got)
	}
	if got, want := FromLags([]int{0, 2, 9, 3, 9, 9, 0}), []Span{{1, 3}, {3, 6}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFromPhaseTakesWholeTurns(t *testing.T) {
	phase := make([]float64, 400)
	for i := range phase {
		even := 2 * math.Pi * float64(i) / 40
		phase[i] = even + math.Sin(even)/2
	}
	if periods := FromPhase(phase)[25:375]; slices.Min(periods) < 39 || slices.Max(periods) > 41 { // within a sample
		t.Errorf("got %.1f", periods)
	}
}

func TestPeriodsAreCutIntoTurnsThatStartAfreshAfterAPause(t *testing.T) {
	periods := Periods(slices.Concat(slices.Repeat([]float64{8}, 20), make([]float64, 5), slices.Repeat([]float64{4}, 9)))
	if got, want := periods.Spans(), append(cut(0, 8, 8), cut(25, 4, 4)...); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEventsPairUpOnlyIfEachHalfCanBeJudged(t *testing.T) {
	events := Events{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	if few, enough := events[:9].Pairs(), events.Pairs(); few != nil || len(enough) != 2 || enough[0].Period() != 2 {
		t.Errorf("nine events give %v, and ten %v", few, enough)
	}
}
