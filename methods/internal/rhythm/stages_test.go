package rhythm

import (
	"math"
	"slices"
	"testing"
)

func TestAPriorSearchesThePeriodsThatItAllows(t *testing.T) {
	for prior, c := range map[Prior]struct{ allowed, refused []float64 }{
		{Wanted: 100}: {[]float64{70, 145}, []float64{55, 160}},
		{Usual: 100}:  {[]float64{36, 280}, []float64{33, 300}},
	} {
		shortest, longest := prior.bounds()
		for _, period := range slices.Concat(c.allowed, c.refused) {
			want := slices.Contains(c.allowed, period)
			if scored := !math.IsInf(prior.LogOdds(period), -1); scored != want || (shortest < period && period < longest) != want {
				t.Errorf("%+v: %g is scored: %t; the search is from %g to %g", prior, period, scored, shortest, longest)
			}
		}
	}
}

func TestFinalistsAreTheFewBestOfThoseNotYetReadWhole(t *testing.T) {
	for _, c := range []struct {
		scores []float64
		want   int
	}{{[]float64{9, 8, 7, 6, 5, 4}, 4}, {[]float64{12, 5, 3}, 2}, {[]float64{-7, -9}, 1}} {
		survey := []Candidate{reads(Steady, 50, 9, -20)}
		for _, score := range c.scores {
			excerpt := reads(Steady, 50, 9, score)
			excerpt.Share = 0.5
			survey = append(survey, excerpt, excerpt)
		}
		if whole, promising := Finalists(survey, Prior{}); len(whole) != 1 || len(promising) != c.want {
			t.Errorf("of %v, %d are whole and %d promising", c.scores, len(whole), len(promising))
		}
	}
}

func TestTrackingPassesOverEchoesAndBreaksAtPauses(t *testing.T) {
	beats := []float64{0, 100, 200, 270, 400, 500, 600, 1000, 1100, 1200, 1300} // one is premature
	var found []mark
	for _, at := range beats {
		found = append(found, mark{at: at, match: 1}, mark{at: at + 45, match: 0.6})
	}
	var s workspace
	marks := loose.track(&s, found, 1, s.expectation(found, nil, 100))
	if !slices.Equal(s.positions(marks), beats) {
		t.Fatalf("the marks are %v", marks)
	}
	for _, m := range marks {
		if m.linked == (m.at == 0 || m.at == 1000) {
			t.Errorf("at %g, linked is %t", m.at, m.linked)
		}
	}
}

// marked returns a candidate whose clock has a point at every sample, and whose cycles take about 100.
func marked(samples int, at ...float64) Candidate {
	var c Candidate
	c.clock.points = 100
	for i := range samples {
		c.clock.times = append(c.clock.times, float64(i))
	}
	for k := range at {
		linked := k > 0 && at[k]-at[k-1] < 200
		if c.marks = append(c.marks, mark{at: at[k], linked: linked}); linked {
			c.Cycles = append(c.Cycles, Cycle{at[k-1], at[k], 0.5})
		}
	}
	return c
}

func TestPhaseKeepsItsSpeedRoundAPrematureMark(t *testing.T) {
	phase := marked(1300, 100, 200, 300, 400, 470, 600, 700, 800, 1100, 1200).Phase(1300)
	for i, want := range map[int]float64{50: -0.5, 415: 3.15, 455: 3.85, 470: 4, 495: 4.25, 800: 7, 1100: 10} {
		if math.Abs(phase[i]-want) > 1e-9 {
			t.Errorf("at %d the phase is %g, want %g", i, phase[i], want)
		}
	}
}

func TestConfidenceReachesHalfATurnBeyondTheMarksOrToANearEnd(t *testing.T) {
	c := marked(1300, 120, 220, 320, 720, 820, 920, 1020, 1120)
	c.Cycles[len(c.Cycles)-1].Confidence = 0.2
	confidence := c.Confidence(c.Phase(1300))
	for i, want := range map[int]float64{0: 0.5, 365: 0.5, 375: 0, 665: 0, 675: 0.5, 1065: 0.5, 1075: 0, 1299: 0} {
		if confidence[i] != want {
			t.Errorf("at %d the confidence is %g, want %g", i, confidence[i], want)
		}
	}
}
