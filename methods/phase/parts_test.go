package phase

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"flowtopo/methods"
	"flowtopo/methods/internal/rhythm"
	"flowtopo/signal"
)

func sine(samples int, period float64) signal.Signal {
	x := signal.New(samples, "x")
	for i := range x.Values {
		x.Values[i] = math.Sin(2 * math.Pi * float64(i) / period)
	}
	return x
}

func TestPartsHoldSomeCyclesAndMarginsAReturn(t *testing.T) {
	for _, c := range []struct {
		samples       int
		period        float64
		count, margin int
	}{
		{30_000, 100, 1, 0},
		{1 << 16, 100, 4, 1 << 10},   // no part is shorter than 2^14, and its margin is a sixteenth
		{128_000, 1000, 2, 4000},     // 64 cycles
		{100_000, 1000, 1, 0},        // too few for two
		{1 << 18, 10_000, 2, 12_500}, // none is longer than 2^17, and a margin has over a cycle
	} {
		count, margin, _ := (&Method{Period: c.period}).divide(signal.New(c.samples, "x"))
		if count != c.count || margin != c.margin {
			t.Errorf("%+v: got %d parts with margins of %d", c, count, margin)
		}
	}
	if count, _, whole := New().divide(sine(128_500, 1000)); count != 2 || math.Abs(whole.Samples-1000) > 5 {
		t.Errorf("with no period given, there are %d parts, and the survey finds %+v", count, whole)
	}
}

func TestNotesOnSeveralPartsSpeakOfTheWhole(t *testing.T) {
	part := summary{chance: 1, lengths: []float64{40}, confidence: []float64{1}, others: []rhythm.Other{{Period: 11}}}
	wild := part
	wild.firstWild = new(777)
	whole := rhythm.Outline{Found: true, Others: []rhythm.Other{{Period: 90}}}
	notes := fmt.Sprint(describe([]summary{part, wild}, whole, signal.Signal{}))
	for _, want := range []string{"{parts 2,", "period=90", "in sample 777", "straight lines bridge them"} {
		if !strings.Contains(notes, want) || strings.Contains(notes, "period=11") {
			t.Errorf("want %q in %s", want, notes)
		}
	}
}

func TestOnlyNotableColourAndDriftAreNamed(t *testing.T) {
	for want, r := range map[string]removal{
		"[{noise in x white 1, no hum}]":                                           {white: 0.01, coloured: 5e-5},
		"[{noise in x white 1, coloured or in bursts 0.2, no hum}]":                {white: 0.01, coloured: 4e-4},
		"[{noise in x white 0, no hum; drift 1}]":                                  {cyclic: true, drift: 0.01},
		"[{noise in x white 0, no hum; drift 3} {drift large, and kept; set drift": {cyclic: true, drift: 0.09},
	} {
		var notes methods.Notes
		r.to, r.spread = 100, 10
		New().describeRemovals(&notes, signal.New(100, "x"), []removal{r})
		if got := fmt.Sprint(notes.Choices); !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTheMeanCycleHasAPointForEachSampleWithinBounds(t *testing.T) {
	for period, want := range map[int]int{5: 16, 30: 30, 1500: 1000} {
		var c Cycles
		for i := range 4 * period {
			c.Phase = append(c.Phase, (float64(i)+0.5)/float64(period))
		}
		c.Spans = spans(c.Phase)
		if mean, _ := c.average(sine(len(c.Phase), float64(period))); mean.Len() != want {
			t.Errorf("a cycle of %d samples has %d points, want %d", period, mean.Len(), want)
		}
	}
}

func TestDriftIsKeptOrRemoved(t *testing.T) {
	if err := new(Drift).Set("drop"); err == nil || !strings.Contains(err.Error(), "keep, remove") {
		t.Errorf("got %v", err)
	}
}
