package claims

import (
	"math"
	"slices"
	"strings"
	"testing"

	"flowtopo/experiments/internal/summary"
	"flowtopo/param"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

func conclude(t *testing.T, all ...runner.Results) runner.Conclusion {
	t.Helper()
	conclusion, err := Conclude(all)
	if err != nil {
		t.Fatal(err)
	}
	return conclusion
}

func judged(t *testing.T, id string, all ...runner.Results) runner.Claim {
	t.Helper()
	claims := conclude(t, all...).Claims
	i := slices.IndexFunc(claims, func(c runner.Claim) bool { return c.ID == id })
	if i < 0 {
		t.Fatalf("no claim %s", id)
	}
	return claims[i]
}

func TestEveryRuleFollowsTheTables(t *testing.T) {
	// Where no table can give an extreme: the paper contradicts itself, or the rule has a precondition.
	exceptions := map[string][2]runner.Verdict{
		"scale-appendix-ellipsoid-birth": {runner.Partly, runner.NotReproduced},
		"scale-appendix-ellipsoid-death": {runner.Partly, runner.NotReproduced},
		"scale-cycling-rips-birth":       {runner.Reproduced, runner.Partly},
		"scale-cycling-rips-death":       {runner.Reproduced, runner.Partly},
	}
	agreeing := conclude(t, world{agrees: true}.results()...).Claims
	opposite := conclude(t, world{agrees: false}.results()...).Claims
	if len(agreeing) < 15+22 {
		t.Fatalf("only %d claims", len(agreeing))
	}
	seen := map[string]bool{}
	for i, c := range agreeing {
		want, ok := exceptions[c.ID]
		if !ok {
			want = [2]runner.Verdict{runner.Reproduced, runner.NotReproduced}
		}
		if got := [2]runner.Verdict{c.Verdict, opposite[i].Verdict}; got != want {
			t.Errorf("%s is %q, want %q\n%s\n%s", c.ID, got, want, c.Measured, opposite[i].Measured)
		}
		if seen[c.ID] {
			t.Errorf("%s is there twice", c.ID)
		}
		seen[c.ID] = true
		if want := strings.HasPrefix(c.ID, "scale-") && strings.Contains(c.Section, "chirp") &&
			(strings.Contains(c.ID, "ellipsoid") || strings.Contains(c.ID, "noisy")); c.Calibrated != want {
			t.Errorf("%s: calibrated is %v", c.ID, c.Calibrated)
		}
	}
}

func TestSimulatedPedallingSettlesNothing(t *testing.T) {
	n := 0
	for _, c := range conclude(t, world{agrees: true}.accelerometer("pedalling")).Claims {
		if c.Verdict != runner.NotTestable {
			t.Errorf("%s is %s", c.ID, c.Verdict)
		}
		if strings.HasPrefix(c.Section, "V C") {
			if n++; !strings.HasPrefix(c.Measured, "On simulated pedalling.") || !strings.Contains(c.Measured, "[") {
				t.Errorf("%s shows no simulated value with an interval: %s", c.ID, c.Measured)
			}
		}
	}
	if n != len(accelerometerClaims())+6 {
		t.Errorf("%d claims about cycling", n)
	}
}

func TestAnotherRecordingTestsTheStatementsButNotTheNumbers(t *testing.T) {
	other := world{agrees: true}.accelerometer("file")
	for _, row := range other.Tables[0].Rows {
		row[other.Tables[0].Keys] = table.Number(1)
	}
	c := judged(t, "cycling-loop-kept", other)
	if c.Verdict != runner.Reproduced || !strings.Contains(c.Measured, "not the paper's") {
		t.Errorf("%s: %s", c.Verdict, c.Measured)
	}
	if c := judged(t, "scale-cycling-ellipsoid-death", other); c.Verdict != runner.NotTestable {
		t.Errorf("%s: %s", c.Verdict, c.Measured)
	}
}

// loopsOf returns a filtrations config whose only results are the ratios of the three filtrations.
func loopsOf(ellipsoid, rips, fermat []float64) runner.Results {
	type row struct {
		Method string  `col:"method,key"`
		Repeat int     `col:"repeat,key"`
		Ratio  float64 `col:"ratio"`
	}
	var rows []row
	for i := range ellipsoid {
		rows = append(rows, row{"ellipsoid", i, ellipsoid[i]}, row{"rips", i, rips[i]}, row{"fermat", i, fermat[i]})
	}
	results := config("filtrations", "hamiltonian", table.Of("loops", "", rows))
	results.Repeats, results.Dataset.Settings = len(ellipsoid), []param.Setting{{Name: "noise", Value: "0.02"}}
	return results
}

func TestVerdictsGoByThePairedInterval(t *testing.T) {
	wide := []float64{1, 10, 100, 3, 30, 7}
	slightlyMore := []float64{1.1, 11.2, 109, 3.3, 33.3, 7.6}
	erratic := []float64{0.5, 20, 60, 9, 20, 9} // more on average, but not surely
	gap := []float64{1.1, math.NaN(), 109, 3.3, 33.3, 7.6}
	otherNoise := loopsOf(slightlyMore, wide, wide)
	otherNoise.Dataset.Settings[0].Value = "0.05"
	twice := loopsOf(slightlyMore, wide, wide)
	twice.Tables[0].Rows = slices.Repeat(twice.Tables[0].Rows, 2)
	for _, c := range []struct {
		results runner.Results
		want    runner.Verdict
		says    string
	}{
		{loopsOf(slightlyMore, wide, wide), runner.Reproduced, "1.10 [1.09, 1.11] against rips ✓"},
		{loopsOf(slightlyMore, wide, slightlyMore), runner.Partly, "1.00 against fermat ✗"},
		{loopsOf(erratic, wide, wide), runner.Inconclusive, "1.34 [0.303, 2.38] against rips ?"},
		{loopsOf(gap, wide, wide), runner.Reproduced, "(5 of 6 draws)"},
		{loopsOf(slightlyMore[:2], wide, wide), runner.NotTestable, "needs 5 draws"},
		{otherNoise, runner.NotTestable, "no result for method = ellipsoid, noise = 0.02"},
		{twice, runner.NotTestable, "several results"},
		{config("filtrations", "hamiltonian"), runner.NotTestable, "no table loops"},
	} {
		if got := judged(t, "ellipsoid-loop-lasts", c.results); got.Verdict != c.want || !strings.Contains(got.Measured, c.says) {
			t.Errorf("got %s, %q; want %s, with %q", got.Verdict, got.Measured, c.want, c.says)
		}
	}
}

func TestIntervals(t *testing.T) {
	sleep := mean([]float64{1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4})
	sleep.Draws = 10
	low, high := sleep.prediction()
	all, none := share(slices.Repeat([]float64{1}, 20)), share(make([]float64, 20))
	for name, pair := range map[string][2]float64{
		// Student's paired differences of sleep, as R's t.test reports them.
		"low": {sleep.Low, 0.7001142}, "high": {sleep.High, 2.4598858},
		// 1.58 ∓ t(9) s sqrt(1 + 1/10), with t(9) = 2.262157 and s = 1.229995.
		"next low": {low, -1.338251}, "next high": {high, 4.498251},
		// Wilson's interval for n of n starts at n/(n + z²).
		"all": {all.Low, 20 / (20 + 3.841459)}, "none": {none.High, 3.841459 / (20 + 3.841459)},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-5 {
			t.Errorf("%s is %v, want %v", name, pair[0], pair[1])
		}
	}
}

func TestOtherConfigsAreNotJudged(t *testing.T) {
	renamed, otherData := world{}.denoising(), world{}.denoising()
	renamed.Config, otherData.Dataset.Name = "mine", "rossler"
	if c := conclude(t, renamed, otherData); c.Title != "" || len(c.Claims)+len(c.Tables)+len(c.Readings) > 0 {
		t.Errorf("concluded %+v", c)
	}
}

func TestSensitivityJudgesEachPoint(t *testing.T) {
	axes := []runner.Axis{axis("k", "5", "20"), axis("tau", "0", "7"), axis("noise", "0.02", "0.08")}
	loops := invent("loops", append(axes, axis("method", "ellipsoid")), []string{"found", "ratio"}, func(key at) []float64 {
		return []float64{summary.Indicator(key["k"] == "20"), 1 + summary.Indicator(key["k"] == "20" && key["noise"] == "0.08")}
	})
	varied := config("filtrations", "hamiltonian", loops)
	varied.Config, varied.Axes = "sensitivity-loop", axes
	conclusion := conclude(t, varied)
	if len(conclusion.Claims) > 0 || len(conclusion.Figures) != 1 {
		t.Fatalf("%d claims and %d figures, want only the map that needs no rival",
			len(conclusion.Claims), len(conclusion.Figures))
	}
	var got []string
	for _, row := range conclusion.Tables[0].Rows[:8] {
		got = append(got, row[4].String())
	}
	const no, half, yes = "not reproduced", "partly", "reproduced"
	if want := []string{no, half, no, half, no, yes, no, yes}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	drawn := conclusion.Figures[0]
	if !strings.HasPrefix(drawn.Caption, "Reproduced at 2 of 8 settings, partly at 2") {
		t.Error(drawn.Caption)
	}
	if _, err := drawn.Render("svg"); err != nil {
		t.Error(err)
	}
}
