package experiments_test

import (
	"math"
	"testing"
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
	out.wantFigures("diagrams", "returns-no-added-noise", "returns-snr-20-db", "right")
	if !out.says("diagrams", "(d) rips") || out.says("diagrams", "spatial-only") {
		t.Error("the diagrams are not the paper's four")
	}
}
