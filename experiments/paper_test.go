package experiments_test

import (
	"math"
	"strings"
	"testing"

	"flowtopo/internal/figure"
)

// The expected values are those of the independent implementation that made testdata/reference. Its noise draws
// differ from ours.
func TestChirpErrorsMatchTheReference(t *testing.T) {
	filters := []string{"none", "ellipsoid", "rips", "knn", "moving-average"}
	want := map[string][5][2]float64{
		"0":  {{7.12, 0.311}, {7.02, 0.304}, {7.12, 0.291}, {6.87, 0.246}, {3.32, 0.180}},
		"10": {{2.25, 0.098}, {2.15, 0.086}, {2.25, 0.092}, {2.18, 0.181}, {2.93, 0.169}},
		"20": {{0.712, 0.031}, {0.642, 0.033}, {0.707, 0.065}, {0.694, 0.148}, {2.88, 0.168}},
		"30": {{0.225, 0.010}, {0.339, 0.023}, {0.228, 0.057}, {0.228, 0.139}, {2.88, 0.167}},
		"40": {{0.071, 0.003}, {0.298, 0.021}, {0.100, 0.054}, {0.095, 0.136}, {2.88, 0.167}},
	}
	out := run(t, paper(t, "denoising"), "sweep.dataset.snr_db=[0,10,20,30,40]")
	for snr, byFilter := range want {
		for f, filter := range filters {
			for c, channel := range []string{"x", "y"} {
				got := out.number("rmse", "rmse", row{"snr_db": snr, "method": filter, "channel": channel, "draws": "20"})
				if math.Abs(got/byFilter[f][c]-1) > 0.05 {
					t.Errorf("%s on %s at %s dB: RMSE %.4g, want %g within 5%%", filter, channel, snr, got, byFilter[f][c])
				}
			}
		}
	}
	out.wantFigures("signals-x", "signals-y", "rmse", "gain")
	for figure, text := range map[string]string{"signals-y": "(f) ellipsoid", "signals-x": "SNR 20 dB", "rmse": "no filter"} {
		if !out.says(figure, text) || !out.says(figure, "simulated") {
			t.Errorf("%s does not say %q and simulated", figure, text)
		}
	}
}

func TestCleanChirpReturnsMatchTheReference(t *testing.T) {
	want := map[string][4][2]float64{ // right and early, in %
		"ellipsoid": {{58, 0}, {100, 0}, {100, 0}, {100, 0}},
		"rips":      {{57, 0}, {70, 0}, {80, 3}, {81, 9}},
	}
	out := run(t, paper(t, "recurrence"), "repeats=1")
	for method, byScale := range want {
		for s, scale := range []string{"birth", "mid", "death", "beyond"} {
			for k, kind := range []string{"right", "early"} {
				got := out.number("returns", kind, row{"snr_db": "none", "method": method, "scale": scale})
				if math.Round(got) != byScale[s][k] {
					t.Errorf("%s at %s: %.1f%% %s, want %g", method, scale, got, kind, byScale[s][k])
				}
			}
		}
	}
	if got := out.number("loops", "winding", row{"snr_db": "none", "method": "ellipsoid"}); got != 1 {
		t.Errorf("the ellipsoids' loop goes %g times round the cycle", got)
	}
	out.wantFigures("portrait", "diagrams", "returns-no-added-noise", "returns-snr-20-db", "right")
	if !out.says("diagrams", "(d) rips") || out.says("diagrams", "spatial-only") {
		t.Error("the diagrams are not the paper's four")
	}
}

func TestThePapersConfigsIllustrateTheMedianDraw(t *testing.T) {
	for name, point := range map[string]string{
		"filtrations": "sweep.dataset.noise=[0.02]", "denoising": "sweep.dataset.snr_db=[20]",
		"recurrence": "sweep.dataset.snr_db=[20]",
	} {
		report := run(t, paper(t, name), point).report()
		if !strings.Contains(report, " is shown, the median of 20 draws") || strings.Contains(report, " is shown; ") {
			t.Errorf("%s: options.example_repeat is not the median draw, which the report's captions name", name)
		}
	}
}

func TestFiguresShowTheNamedDraw(t *testing.T) {
	const config = "{experiment: recurrence, repeats: 3, dataset: {name: chirp, snr_db: 20}, " +
		"methods: [{name: rips, embed: none}], sweep: {dataset.snr_db: [10, 20]}}"
	for named, shown := range map[string]string{"0": "0", "2": "2", "3": "0"} {
		out := run(t, config, "options.example_repeat="+named)
		out.wantFigures("diagrams", "returns", "right")
		epsilon := out.number("scores", "epsilon", row{"snr_db": "20", "repeat": shown})
		if !out.says("returns", "ε = "+figure.Number(epsilon)) || !strings.Contains(out.report(), "Repeat "+shown+" is shown") {
			t.Errorf("example_repeat: %s does not show repeat %s", named, shown)
		}
	}
}

func TestAWeakLoopIsAResultOnSimulatedDataAndAWarningOnARecording(t *testing.T) {
	const warning = "the loop is weak"
	out := run(t, paper(t, "recurrence"), "repeats=2", "options={}")
	for method, want := range map[string]float64{"rips": 100, "ellipsoid": 0} {
		if got := out.number("loop_summary", "weak", row{"method": method, "snr_db": "20"}); got != want {
			t.Errorf("the loop of %s is weak in %g%% of the draws, want %g", method, got, want)
		}
	}
	noise := onFile(t, writeWaves(t, 3, 400, 400, 60), "options.start=0")
	if strings.Contains(out.report(), warning) || !strings.Contains(noise.report(), warning) {
		t.Error("the simulation warns, or the recording does not")
	}
}
