package claims

import (
	"math"
	"slices"
	"strings"
	"testing"

	"flowtopo/experiments/internal/controls"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// necks returns a denoising config in which the filters keep the given amplitudes in the bottleneck.
func necks(name string, knn, rips float64) runner.Results {
	keys := []runner.Axis{axis(snrColumn, noisy), axis("method", "knn", "rips"), axis("channel", "y")}
	results := config("denoising", "chirp", invent("errors", keys, []string{"amplitude_neck"}, func(key at) []float64 {
		return []float64{map[string]float64{"knn": knn, "rips": rips}[key["method"]]}
	}))
	results.Config = name
	return results
}

func TestAClaimGoesByItsBestReadingUnlessThatFlips(t *testing.T) {
	for _, c := range []struct {
		ours, other [2]float64
		want        runner.Verdict
		judgedOn    string
	}{
		{[2]float64{0.5, 0.5}, [2]float64{0.5, 0.5}, runner.Reproduced, ownReading},
		{[2]float64{0.5, 1}, [2]float64{0.5, 0.5}, runner.Reproduced, overEdges.name},
		{[2]float64{0.5, 0.5}, [2]float64{0.5, 1}, runner.Reproduced, ownReading},
		{[2]float64{1, 1}, [2]float64{0.5, 0.5}, runner.Inconclusive, overEdges.name},
		{[2]float64{0.5, 0.5}, [2]float64{1, 1}, runner.Inconclusive, ownReading},
		{[2]float64{0.5, 1}, [2]float64{1, 1}, runner.Inconclusive, ownReading},
		{[2]float64{1, 1}, [2]float64{1, 1}, runner.NotReproduced, ownReading},
	} {
		got := judged(t, "isotropic-flatten-neck",
			necks("denoising", c.ours[0], c.ours[1]), necks(overEdges.config, c.other[0], c.other[1]))
		if got.Verdict != c.want || !strings.HasPrefix(got.Measured, "Read "+c.judgedOn) {
			t.Errorf("%v: %s: %s", c, got.Verdict, got.Measured)
		}
		if strings.Count(got.OtherReadings, "Read ") != 2 || strings.Contains(got.OtherReadings, c.judgedOn) ||
			!strings.Contains(got.OtherReadings, "no results of the config "+productPhase.config) {
			t.Errorf("%v: the other readings are %q", c, got.OtherReadings)
		}
	}
}

func TestAVerdictThatHangsOnAStraddlingIntervalIsInconclusive(t *testing.T) {
	// The bound is 0.9, and the draws scatter about the given values.
	for amplitudes, want := range map[[2]float64]runner.Verdict{
		{0.5, 0.9}: runner.Inconclusive, {1, 0.9}: runner.Inconclusive, {0.5, 1}: runner.Partly,
	} {
		if got := judged(t, "isotropic-flatten-neck", necks("denoising", amplitudes[0], amplitudes[1])); got.Verdict != want {
			t.Errorf("%v is %s, want %s: %s", amplitudes, got.Verdict, want, got.Measured)
		}
	}
}

func TestVariationHasTheJackknifesInterval(t *testing.T) {
	values := series(func(evidence) ([]float64, error) { return []float64{1, 2, math.NaN(), 3}, nil })
	got, err := values.variation().estimate(evidence{}, mean)
	// Without each value in turn the coefficient is 28.284, 70.711 and 47.140, whose jackknife standard error is 24.545.
	const studentFactor = 4.302653
	if err != nil || math.Abs(got.Mean-50) > 1e-9 || math.Abs(got.High-50-studentFactor*24.545) > 0.01 {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestAWeakLoopGivesNoVerdict(t *testing.T) {
	lone, rivalled, short := []float64{1, 3, 0.1}, []float64{1, 3, 0.6}, []float64{1, 1.2, 0}
	for _, c := range []struct {
		rips, ellipsoid   []float64
		diagrams, filters bool
	}{
		{rivalled, lone, true, true}, {lone, rivalled, true, false},
		{rivalled, rivalled, false, false}, {short, short, false, false},
	} {
		results := world{agrees: true}.accelerometer("file")
		keys := []runner.Axis{axis("dataset", "file"), axis("method", scaled...)}
		results.Tables[0] = invent("loops", keys, []string{"birth", "death", "rival"}, func(key at) []float64 {
			return map[string][]float64{"rips": c.rips, "ellipsoid": c.ellipsoid}[key["method"]]
		})
		for id, want := range map[string]bool{"cycling-ellipsoid-one-loop": c.diagrams, "cycling-loop-kept": c.filters} {
			got := judged(t, id, results)
			if (got.Verdict != runner.NotTestable) != want || strings.Contains(got.Measured, "too weak") == want {
				t.Errorf("%v: %s is %s: %s", c, id, got.Verdict, got.Measured)
			}
		}
	}
}

// controlled returns controls in which the balls' score less the ellipsoids' is the given one in every case.
func controlled(difference float64) runner.Results {
	var rows []controls.Row
	for _, c := range paperTasks {
		rows = append(rows, controls.Row{
			Task: c.Task, Dataset: c.Dataset, Method: adaptiveBalls, Draws: worldDraws,
			DifferenceLow: difference - 1, DifferenceHigh: difference + 1,
		})
	}
	results := config("controls", "hamiltonian", table.Of(controls.Table, "", rows))
	results.Methods = []runner.Choice{{Name: "ellipsoid", Label: "ellipsoid"}}
	return results
}

func TestTheAnswerFollowsTheResults(t *testing.T) {
	for _, c := range []struct {
		results []runner.Results
		says    []string
	}{
		{append(world{agrees: true}.results(), controlled(-2)),
			[]string{"Yes,", "It holds that ellipsoids keep", "do need more than balls", "win 0, tie 0 and lose 3"}},
		{append(world{agrees: false}.results(), controlled(2)),
			[]string{"No.", "We do not find that ellipsoids keep", "do not need", "win 3, tie 0 and lose 0"}},
		{[]runner.Results{world{agrees: true}.recurrence(), controlled(0)},
			[]string{"16 agree, and 2 of those are independent", "win 0, tie 3 and lose 0"}},
		{[]runner.Results{world{}.accelerometer("pedalling")}, []string{"cannot say"}},
	} {
		answer := strings.Join(conclude(t, c.results...).Answer, " ")
		if slices.ContainsFunc(c.says, func(part string) bool { return !strings.Contains(answer, part) }) {
			t.Errorf("%q lacks one of %q", answer, c.says)
		}
	}
}
