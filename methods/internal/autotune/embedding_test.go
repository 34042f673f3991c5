package autotune

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"flowtopo/methods"
	"flowtopo/signal"
)

// waves returns 25 cycles of 40 samples, with a channel for each shape and a little noise.
func waves(shapes ...func(angle float64) float64) signal.Signal {
	x, random := signal.New(1000, make([]string, len(shapes))...), rand.New(rand.NewPCG(1, 1))
	for i := range x.Len() {
		for c, shape := range shapes {
			x.At(i)[c] = shape(2*math.Pi*float64(i)/40) + 0.02*random.NormFloat64()
		}
	}
	return x
}

func twice(shape func(float64) float64) func(float64) float64 {
	return func(angle float64) float64 { return shape(2 * angle) }
}

func TestThePlainestEmbeddingThatShowsTheCycleIsChosen(t *testing.T) {
	flat := func(float64) float64 { return 0 }
	// Its plain windows wind twice, and neither turn dominates.
	strikes := func(angle float64) float64 { return math.Sin(2*angle) + 0.3*math.Sin(angle) }
	many := []func(float64) float64{math.Cos}
	for range mostRawChannels {
		many = append(many, math.Sin)
	}
	for name, c := range map[string]struct {
		x      signal.Signal
		period Period
		want   string
		noLoop bool
	}{
		"a circle":                 {waves(math.Sin, math.Cos), steady(40), "none: the channels", false},
		"a circle with no period":  {waves(math.Sin, math.Cos), aperiodic, "none: the channels", false},
		"one channel":              {waves(math.Sin), steady(40), "windows of 40 samples on 3", false},
		"a line":                   {waves(math.Sin, math.Sin), steady(40), "windows", false},
		"a figure of eight":        {waves(math.Sin, twice(math.Sin)), steady(40), "windows", false},
		"too many channels":        {waves(many...), steady(40), "windows", false},
		"a strong second harmonic": {waves(strikes), steady(40), "smoothed windows", false},
		"noise":                    {waves(flat, flat), aperiodic, "none", true},
	} {
		var notes methods.Notes
		e, err := c.period.Embed(t.Context(), c.x, methods.DefaultCloud(), &notes)
		if err != nil {
			t.Fatal(err)
		}
		got := notes.Choices[0].Value
		if !strings.HasPrefix(got, c.want) || (notes.NoLoop != "") != c.noLoop || e.States().Len() != c.x.Len() {
			t.Errorf("%s: the embedding is %q, and the notes say %q", name, got, notes.NoLoop)
		}
	}
}

func TestALaterTrialMustBeClearlyBetter(t *testing.T) {
	weak := func(missed float64) trial { return trial{missed: missed} }
	dominant := func(missed float64) trial { return trial{dominant: true, missed: missed} }
	for _, c := range []struct {
		later, earlier trial
		beats          bool
	}{
		{dominant(0.03), weak(0), true}, {dominant(0.05), weak(0), false}, {dominant(0.3), weak(0.3), true},
		{dominant(0.09), dominant(0.2), true}, {dominant(0.11), dominant(0.2), false},
		{weak(0.09), weak(0.2), true}, {weak(0), dominant(0.9), false},
	} {
		if c.later.beats(c.earlier) != c.beats {
			t.Errorf("%+v against %+v: want %t", c.later, c.earlier, c.beats)
		}
	}
}

func TestReturnsCountIfTheyComeAtThePeriod(t *testing.T) {
	x := waves(math.Sin, math.Cos)
	for _, c := range []struct {
		period Period
		want   float64
	}{{steady(40), 0}, {steady(34), 0}, {steady(28), 1}, {steady(60), 1}, {drifting(20, 25, 28), 0}, {steady(1000), 0}} {
		e, err := c.period.embed(methods.DefaultCloud(), x, x.Len())
		if err != nil {
			t.Fatal(err)
		}
		if got := e.missedReturns(1); math.Abs(got-c.want) > 0.05 {
			t.Errorf("with %+v, a share of %g is missed", c.period(), got)
		}
	}
}

func TestImpossibleEmbeddingsAreRefused(t *testing.T) {
	for want, change := range map[string]func(*methods.Cloud){
		"at least 1":      func(o *methods.Cloud) { o.Embed.Dim, o.Embed.Delay = 2, 0 },
		"at least 1001":   func(o *methods.Cloud) { o.Embed.Dim, o.Embed.Delay = 2, 997 },
		"from sample 997": func(o *methods.Cloud) { o.StretchStart = 997 },
		"take at most 64": func(o *methods.Cloud) { o.Embed.Dim, o.Embed.Delay = 65, 1 },
	} {
		options := methods.DefaultCloud()
		change(&options)
		e, err := steady(40).Embed(t.Context(), waves(math.Sin), options, new(methods.Notes))
		if err == nil {
			_, err = e.Loop(t.Context())
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
