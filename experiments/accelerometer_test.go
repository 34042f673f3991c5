package experiments_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"flowtopo/configs"
	"flowtopo/internal/fixture"
	"flowtopo/runner"
)

// onFile runs the paper's accelerometer config on a file, as reproduce does with a recording.
func onFile(t *testing.T, path string, overrides ...string) output {
	t.Helper()
	overrides = append([]string{"dataset=file", "dataset.path=" + path, "repeats=1"}, overrides...)
	return run(t, paper(t, "accelerometer"), overrides...)
}

// writeWaves writes noisy sinusoids of the given period, each a quarter turn after the one before, which begin
// after some samples of rest.
func writeWaves(t *testing.T, channels, samples, rest int, period float64) string {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	lines := []string{strings.Join([]string{"a", "b", "c", "d"}[:channels], ",")}
	for i := range samples {
		cells := make([]string, channels)
		for c := range cells {
			wave := math.Sin(2*math.Pi*float64(max(i, rest))/period + float64(c)*math.Pi/2)
			cells[c] = fmt.Sprint(wave + 0.02*random.NormFloat64())
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	path := filepath.Join(t.TempDir(), "waves.csv")
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestThePapersPedallingShowsRipsTwoLoops(t *testing.T) {
	out := run(t, paper(t, "accelerometer"), "options.length=400")
	if rival := out.number("loop_summary", "rival", row{"method": "rips"}); rival <= 0.5 {
		t.Errorf("the second loop is %g as long as the first", rival)
	}
}

// Only on a loop without a bottleneck does every larger scale lose amplitude.
func TestAccelerometerOfThePaper(t *testing.T) {
	out := run(t, paper(t, "accelerometer"), "repeats=1", "options.length=800", "dataset.bottleneck=0")
	for _, method := range []string{"rips", "ellipsoid"} {
		birth, death := out.number("loops", "birth", row{"method": method}), out.number("loops", "death", row{"method": method})
		for _, average := range []string{"mean", "median"} {
			previous := 1.01
			for halves, scale := range []string{"birth", "mid", "death", "beyond"} {
				where := row{"method": method, "average": average, "scale": scale, "origin": "simulated"}
				epsilon, amplitude := out.number("kept", "epsilon", where), out.number("kept", "amplitude_kept", where)
				if math.Abs(epsilon-birth-float64(halves)*(death-birth)/2) > 1e-9 || amplitude >= previous || amplitude < 0.5 {
					t.Errorf("%v: ε = %g keeps %g of the amplitude, after %g", where, epsilon, amplitude, previous)
				}
				if raw := out.number("kept", "raw_rmse", where); math.Abs(raw-0.2) > 0.01 {
					t.Errorf("%v: the raw RMSE is %g, and the sensor's noise 0.2", where, raw)
				}
				previous = amplitude
			}
		}
	}
	if stretch := out.rows("trajectories", row{"method": "rips", "scale": "none", "in_stretch": "true"}); len(stretch) != 350 {
		t.Errorf("the stretch has %d samples, want 350", len(stretch))
	}
	out.wantFigures("diagrams", "mean", "median")
	for _, figure := range []string{"diagrams", "mean", "median"} {
		if !out.says(figure, "simulated") || !out.says(figure, "m/s²") {
			t.Errorf("%s lacks its unit, or the word simulated", figure)
		}
	}
}

func TestAccelerometerFiltersAsTheReferenceDoes(t *testing.T) {
	path := filepath.Join(fixture.Root(t), "testdata", "reference", "loop_3d.csv")
	out := onFile(t, path, "methods.rips.stretch=400", "methods.ellipsoid.stretch=400")
	for _, method := range []string{"rips", "ellipsoid"} {
		want := fixture.Reference(t, "loop_3d.denoised."+method+".csv")
		got := out.rows("trajectories", row{"method": method, "average": "mean", "scale": "death", "origin": "recorded"})
		if len(got) != want.Len() {
			t.Fatalf("%s gives %d samples, want %d", method, len(got), want.Len())
		}
		for i, r := range got {
			var x, y, z float64
			_, err := fmt.Sscan(r["x"]+" "+r["y"]+" "+r["z"], &x, &y, &z)
			if at := want.At(i); err != nil || math.Abs(x-at[0])+math.Abs(y-at[1])+math.Abs(z-at[2]) > 1e-6 {
				t.Fatalf("%s gives %v, want %v", method, r, at)
			}
		}
	}
	if out.says("mean", "simulated") || out.rows("kept", nil)[0]["rmse"] != "" {
		t.Error("a recording is called simulated, or has an RMSE")
	}
}

func TestAccelerometerFindsTheLoopOfAnyRecording(t *testing.T) {
	for _, c := range []struct {
		name                    string
		channels, samples, rest int
		period                  float64
		label                   string
	}{
		{"one channel", 1, 400, 0, 60, "later"},
		{"two channels", 2, 200, 0, 60, "waves.csv"},
		{"four channels", 4, 400, 0, 60, "component 3"},
		{"a start at rest", 2, 20000, 900, 60, "waves.csv"},
		{"a cycle longer than the stretch", 2, 1500, 0, 520, "waves.csv"},
	} {
		t.Run(c.name, func(t *testing.T) {
			out := onFile(t, writeWaves(t, c.channels, c.samples, c.rest, c.period), "options.length=1200")
			for _, method := range []string{"rips", "ellipsoid"} {
				if rival := out.number("loops", "rival", row{"method": method}); rival > 0.2 {
					t.Errorf("%s finds no dominant loop: the next is %g as long", method, rival)
				}
			}
			// Any fair part of a cycle on the unit circle has a loop, but only a whole one closes this early.
			if birth := out.number("loops", "birth", row{"method": "rips"}); birth > 0.15 {
				t.Errorf("the loop closes only at %g", birth)
			}
			if len(out.rows("kept", nil)) != 16 || !out.says("median", c.label) {
				t.Errorf("not every filter ran, or the figure does not say %q", c.label)
			}
		})
	}
}

func TestAccelerometerWithoutALoop(t *testing.T) {
	out := onFile(t, writeWaves(t, 2, 12, 0, 40), "methods.ellipsoid.k=3", "methods.ellipsoid.tau=1")
	if reason := out.rows("loops", row{"method": "rips"})[0]["reason"]; !strings.Contains(reason, "no hole") {
		t.Errorf("the reason is %q", reason)
	}
	if !out.says("mean", "no loop found") {
		t.Error("the figure does not say why it is empty")
	}
}

func TestAccelerometerRefusesSettingsThatItWouldIgnore(t *testing.T) {
	for override, want := range map[string]string{
		"methods.rips.scale=mid": "no effect", "methods.rips.average=median": "no effect", "methods=[knn]": "not a filtration",
	} {
		if _, err := plan(paper(t, "accelerometer"), override); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", override, err, want)
		}
	}
}

func TestWalkingRunsBothProtocolsOnThePinnedFile(t *testing.T) {
	path := fixture.DataPath(t, "recordings/walking_shank_120hz.txt")
	config, err := configs.Files.ReadFile("beyond/walking.yaml")
	if err != nil {
		t.Fatal(err)
	}
	// A path is checked against the config's hash too, and can never lead to a download.
	dir := filepath.Dir(run(t, string(config), "dataset.path="+path).dir)
	filters := output{T: t, dir: filepath.Join(dir, "walking-accelerometer")}
	returns := output{T: t, dir: filepath.Join(dir, "walking-recurrence")}
	credit := filters.rows("channels", nil)[0]["credit"]
	if len(filters.rows("kept", nil)) != 16 || !strings.Contains(credit, "BSD") {
		t.Errorf("not every filter ran, or the credit is %q", credit)
	}
	const stride = 153 // the peak of the autocorrelation
	lag := returns.number("returns", "median_lag", row{"method": "ellipsoid", "scale": "mid"})
	if math.Abs(lag/stride-1) > 0.1 {
		t.Errorf("the median return takes %g samples, and a stride %d", lag, stride)
	}
}

func TestASimulatedFileGetsNoVerdicts(t *testing.T) {
	out := onFile(t, writeWaves(t, 3, 600, 0, 60), "options.start=0", "name=accelerometer", "dataset.simulated=true")
	judged := func(c runner.Claim) bool { return c.Verdict != runner.NotTestable }
	if len(out.claims) == 0 || slices.ContainsFunc(out.claims, judged) {
		t.Errorf("got %+v", out.claims)
	}
}

func TestOnlyARecordingThatRepeatsGetsVerdicts(t *testing.T) {
	const samples = 600
	for name, rest := range map[string]int{"a cycle": 0, "noise alone": samples} {
		out := onFile(t, writeWaves(t, 3, samples, rest, 60), "options.start=0", "name=accelerometer")
		judged := 0
		for _, claim := range out.claims {
			if claim.Verdict != runner.NotTestable {
				judged++
			}
		}
		if repeats := out.rows("segment", nil)[0]["period_samples"] != ""; repeats != (rest == 0) || repeats != (judged > 0) {
			t.Errorf("%s: it has a period: %v; %d claims have a verdict", name, repeats, judged)
		}
	}
}
