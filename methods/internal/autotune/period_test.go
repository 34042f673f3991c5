package autotune

import (
	"slices"
	"testing"

	"flowtopo/methods"
	"flowtopo/methods/internal/rhythm"
)

func known(cycle rhythm.Outline) Period { return func() rhythm.Outline { return cycle } }

func drifting(shortest, typical, longest float64) Period {
	return known(rhythm.Outline{Found: true, Samples: typical, Shortest: shortest, Longest: longest, Steadiest: 6000})
}

func steady(period float64) Period { return drifting(period, period, period) }

var aperiodic = known(rhythm.Outline{})

func TestParametersFollowThePeriod(t *testing.T) {
	for name, c := range map[string]struct {
		period                  Period
		k, tau, minLag, horizon int
	}{
		"none, so the paper's":   {aperiodic, 20, 7, 15, 2000},
		"short":                  {steady(2.4), 10, 1, 2, 500},
		"usual":                  {steady(60), 30, 10, 36, 500},
		"long":                   {steady(600), 60, 100, 360, 3000},
		"drifting":               {drifting(50, 60, 72), 36, 12, 30, 500},
		"with a few slow cycles": {drifting(50, 60, 400), 45, 15, 30, 800},
	} {
		p := c.period
		got := []int{p.K(methods.Auto), p.Tau(methods.Auto), p.MinLag(methods.Auto), p.horizon(methods.DefaultCloud(), 9000)}
		if want := []int{c.k, c.tau, c.minLag, c.horizon}; !slices.Equal(got, want) {
			t.Errorf("%s: k, tau, the least lag and the horizon are %v, want %v", name, got, want)
		}
	}
}

func TestWhatIsGivenNeedsNoPeriod(t *testing.T) {
	p := Period(func() rhythm.Outline { t.Fatal("the period was estimated"); return rhythm.Outline{} })
	options := methods.DefaultCloud()
	options.Embed = methods.NoEmbedding
	got := []int{p.K(3), p.Tau(0), p.MinLag(5), p.horizon(options, 20_000), len(p.stretch(options, 2000))}
	if want := []int{3, 0, 5, 20_000, 2000}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := steady(60).horizon(options, 20_001); got != 500 {
		t.Errorf("the horizon of a long signal is %d", got)
	}
}

func TestTheStretchIsAFewSteadyCycles(t *testing.T) {
	for name, c := range map[string]struct {
		period                                  Period
		n, start, length, first, last, vertices int
	}{
		"short cycles":       {steady(60), 9000, methods.Auto, methods.Auto, 5750, 6249, 500},
		"four cycles":        {steady(200), 9000, methods.Auto, methods.Auto, 5600, 6399, 800},
		"thinned":            {steady(1000), 9000, methods.Auto, methods.Auto, 4000, 7996, 1000},
		"near the end":       {steady(200), 6100, methods.Auto, methods.Auto, 5300, 6099, 800},
		"no cycle":           {aperiodic, 9000, methods.Auto, methods.Auto, 0, 1999, 2000},
		"a length is given":  {steady(60), 9000, methods.Auto, 3000, 0, 2999, 3000},
		"it runs to the end": {steady(60), 9000, 8900, methods.Auto, 8900, 8999, 100},
	} {
		options := methods.DefaultCloud()
		options.StretchStart, options.Stretch = c.start, c.length
		got := c.period.stretch(options, c.n)
		if got[0] != c.first || got[len(got)-1] != c.last || len(got) != c.vertices {
			t.Errorf("%s: %d samples from %d to %d", name, len(got), got[0], got[len(got)-1])
		}
	}
}

func TestThePeriodIsNotedOnce(t *testing.T) {
	for want, period := range map[string]Period{
		"none found":           aperiodic,
		"60.0 samples (0.6 s)": steady(60),
		"60.0 samples (0.6 s), drifting between 50 and 72": drifting(50, 60, 72),
	} {
		var notes methods.Notes
		p := NewPeriod(period, 100, &notes)
		if p.K(methods.Auto); p.Tau(methods.Auto) < 1 || len(notes.Choices) != 1 || notes.Choices[0].Value != want {
			t.Errorf("got %v, want %s", notes.Choices, want)
		}
	}
}
