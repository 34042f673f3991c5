package phase

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"flowtopo/methods/internal/rhythm"
	"flowtopo/signal"
)

// fitted returns the part of a sine in noise that keeps a share of its last value.
func fitted(t *testing.T, noise, memory float64) *part {
	t.Helper()
	random, x, level := rand.New(rand.NewPCG(1, 1)), signal.New(1200, "x"), 0.0
	for i := range x.Values {
		level = memory*level + math.Sqrt(1-memory*memory)*random.NormFloat64()
		x.Values[i] = math.Sin(2*math.Pi*float64(i)/40) + noise*level
	}
	p := &part{to: x.Len(), high: x.Len()}
	if err := New().fit(t.Context(), p, x); err != nil || p.model == nil {
		t.Fatalf("%v: %+v", err, p.notes)
	}
	return p
}

func TestTheMarksTimeTheCyclesIfAPoorModelMovesThem(t *testing.T) {
	for _, c := range []struct {
		name                 string
		noise, memory, moved float64
		byModel              bool
	}{
		{"white noise", 0.3, 0, 0.1, true},
		{"next to no noise", 0.03, 0.8, 0.1, true},
		{"coloured noise, and the cycles hardly move", 0.3, 0.8, 0.03, true},
		{"coloured noise", 0.3, 0.8, 0.1, false},
	} {
		p := fitted(t, c.noise, c.memory)
		const start = 400
		end := start + 1
		for p.model.Phase[end] < p.model.Phase[start]+1+c.moved {
			end++
		}
		p.rhythm.Cycles = []rhythm.Cycle{{
			Start: start, End: crossing(p.model.Phase, end, p.model.Phase[start]+1+c.moved), Confidence: 1,
		}}
		if byModel := p.timing() == p.model; byModel != c.byModel {
			t.Errorf("%s: timed by the model is %t", c.name, byModel)
		}
	}
}

func TestACycleStartsAtItsLargerExtremeOrElseAtTheSteeperOne(t *testing.T) {
	for _, c := range []struct {
		name         string
		peak, trough float64
		rise         int // points from the trough to the peak
		atPeak       bool
	}{
		{"a high peak, reached slowly", 1.3, -1, 400, true},
		{"a deep trough, reached slowly", 1, -1.3, 100, false},
		{"a steep rise", 1, -1.05, 100, true},
		{"a steep fall", 1.05, -1, 320, false},
		{"the same upside down", 1, -1, 270, true},
	} {
		shape := make([]float64, shapePoints)
		shape[0], shape[c.rise] = c.trough, c.peak
		if atPeak := (piece{shape: [][]float64{nil, shape}}).landmark() == c.rise; atPeak != c.atPeak {
			t.Errorf("%s: at the peak is %t", c.name, atPeak)
		}
	}
}

func TestEachDoubtHasItsWarning(t *testing.T) {
	for _, c := range []struct {
		chance, rival, confidence float64
		want                      string
	}{
		{0.9, 80, 0.8, ""},
		{0.7, 80, 0.8, "the rhythm is in doubt: one of 80 samples may be the cycle; set period= to choose"},
		{0.7, 0, 0.8, "the rhythm is in doubt: noise could repeat as well"},
		{0.9, 0, 0.7, "the cycles are unclear: about 30% of them are likely to be wrong"},
	} {
		s := summary{chance: c.chance, rival: c.rival, lengths: []float64{40}, confidence: []float64{c.confidence}}
		if got := strings.Join(describe([]summary{s}, rhythm.Outline{}, signal.Signal{}).Warnings, "; "); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
