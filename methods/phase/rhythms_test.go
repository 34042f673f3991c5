package phase_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/internal/cyclescore"
	"flowtopo/internal/median"
	"flowtopo/methods"
	"flowtopo/methods/phase"
	"flowtopo/signal"
)

func scoreOf(cycles phase.Cycles, beats []float64) cyclescore.Score {
	var spans []cyclescore.Span
	for _, span := range cycles.Spans {
		spans = append(spans, cyclescore.Span(span))
	}
	return cyclescore.Events(beats).Cycles(spans, 0.1)
}

func TestHeartbeatsAreFoundWhateverElseHappens(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	for name, c := range map[string]struct {
		premature int
		added     func(i float64) float64
	}{
		"premature beats": {4, func(float64) float64 { return 0 }},
		"under breathing": {0, func(i float64) float64 { return 0.6 * wave(i/1400, 0) }},
		"under hum":       {0, func(i float64) float64 { return 0.25 * wave(i/7.2, 0) }},
		"a jump":          {0, func(i float64) float64 { return 20 * math.Floor(i/9100) }},
		"a loud stretch": {0, func(i float64) float64 {
			return 10 * random.NormFloat64() * max(min(600-math.Abs(i-5000), 1), 0)
		}},
		"a few large bumps": {0, func(i float64) float64 { return 15 * math.Exp(-math.Pow(math.Remainder(i-2000, 7300)/40, 2)) }},
	} {
		x, usual, early := heart(18000, c.premature)
		for i := range x.Values {
			x.Values[i] += c.added(float64(i))
		}
		cycles := cut(t, x)
		if f1 := scoreOf(cycles, slices.Sorted(slices.Values(append(usual, early...)))).F1(); f1 < 0.9 {
			t.Errorf("%s: F1 is %.2f: %+v", name, f1, cycles.Notes)
		}
	}
}

func TestCyclesDependOnNoSignOffsetOrUnit(t *testing.T) {
	x, _, _ := heart(9000, 5)
	other := x.Clone()
	floats.Scale(-3e7, other.Values)
	floats.AddConst(5e9, other.Values)
	want, got := cut(t, x).Spans, cut(t, other).Spans
	if len(want) < 25 || !slices.EqualFunc(got, want, func(a, b phase.Span) bool { return math.Abs(a.Start-b.Start) < 0.1 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOtherRhythmsAreListedWithTheSettingThatPicksThem(t *testing.T) {
	x, _, _ := heart(18000, 0)
	for i := range x.Values {
		x.Values[i] += 0.3 * wave(float64(i)/1370, 0)
	}
	var settings []string
	for _, choice := range cut(t, x).Notes.Choices {
		if _, setting, _ := strings.Cut(choice.Value, "set period="); choice.Name == "other rhythm" {
			settings = append(settings, strings.Fields(setting)[0])
		}
	}
	if !slices.ContainsFunc(settings, func(setting string) bool {
		method := phase.New()
		p, _ := method.Params().Find("period")
		return p.Set(setting) == nil && percentAtPeriod(returns(t, method, x).Lags, 1370) > 95
	}) {
		t.Errorf("none of the periods %v picks the breaths", settings)
	}
}

func TestConfidenceIsLowWhereCyclesAreWrong(t *testing.T) {
	x, beats, _ := heart(24000, 0)
	random, level := rand.New(rand.NewPCG(9, 9)), 0.0
	for i := 8000; i < 16000; i++ {
		level = 0.9*level + random.NormFloat64()
		x.Values[i] += 0.25 * level
	}
	cycles := cut(t, x)
	var quiet, noisy []float64
	for k, span := range cycles.Spans {
		if span.Start > 8300 && span.End < 15700 {
			noisy = append(noisy, cycles.Confidence[k])
		} else if span.End < 7700 || span.Start > 16300 {
			quiet = append(quiet, cycles.Confidence[k])
		}
	}
	if scoreOf(cycles, beats).Precision < 0.8 || slices.Min(quiet) < 0.9 || noisy != nil && median.Of(noisy) > 0.85 {
		t.Errorf("the confidence is %.2f in the quiet and %.2f in the noise", quiet, noisy)
	}
}

func TestAnyPeriodOnAnyTonesGivesAnAnswer(t *testing.T) {
	x := generate(8000, 1, func(i float64, _ int) float64 { return 20*wave(i/3.37, 0) + wave(i/800, 0) })
	if right := percentAtPeriod(returns(t, &phase.Method{Period: 800}, x).Lags, 800); right < 95 {
		t.Errorf("%.0f%% of the lags are near the weak tone's period", right)
	}
	for _, period := range []float64{3, 5, 40, 3000, 1e7} {
		for _, x := range []signal.Signal{x.Slice(0, 17), x.Slice(0, 70), x} {
			var method methods.Denoiser = &phase.Method{Period: period}
			if err := denoise(t, method, x).Signal.Check(1); err != nil {
				t.Errorf("period %g on %d samples: %v", period, x.Len(), err)
			}
		}
	}
}
