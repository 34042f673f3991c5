package experiments_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"flowtopo/experiments"
	"flowtopo/param"
	"flowtopo/runner"
)

const smallChirp = "dataset: {name: chirp, samples: 150, end_hz: 4, snr_db: 20}\n"

func TestFiguresFollowTheAxes(t *testing.T) {
	const config = "experiment: denoising\nrepeats: 2\noptions: {examples: none}\n" + smallChirp +
		"methods: [{name: knn, embed: none, k: 6}, moving-average]\n"
	for sweep, want := range map[string][]string{
		"{}":                                    {""},
		"{dataset.noise_colour: [white, pink]}": {""},
		"{dataset.snr_db: [0, 9], dataset.samples: [50, 60]}":  {""},
		"{methods.knn.k: [3, 6], methods.*.window: [2, 4, 8]}": {"-by-k", "-by-window"},
		"{dataset.snr_db: [none, 9], methods.knn.k: [3, 6]}":   {"-by-snr_db", "-over-snr_db-k"},
	} {
		out := run(t, config+"sweep: "+sweep)
		var names []string
		for _, suffix := range want {
			names = append(names, "rmse"+suffix, "gain"+suffix)
		}
		out.wantFigures(names...)
		if want[0] == "-by-snr_db" && !out.says("gain-by-snr_db", "knn, k = 6") {
			t.Error("the line plot does not hold knn at the config's own k")
		}
	}
}

func TestHeatMapShowsTheSummary(t *testing.T) {
	out := run(t, "experiment: denoising\noptions: {examples: none}\n"+smallChirp+"methods: [moving-average]\n"+
		"sweep: {dataset.snr_db: [0, 30], methods.moving-average.window: [3, 30]}")
	for _, r := range out.rows("rmse", nil) {
		gain := strings.ReplaceAll(fmt.Sprintf(">%.1f<", out.number("rmse", "gain_db", r)), "-", "−")
		if !out.says("gain", gain) {
			t.Errorf("the map lacks %s", gain)
		}
	}
}

func TestSweptScaleIsUsed(t *testing.T) {
	out := run(t, "experiment: recurrence\n"+smallChirp+"methods: [{name: rips, embed: none}]\n"+
		"sweep: {methods.rips.scale: [birth, death, 0.25]}")
	loop := row{"methods.rips.scale": "birth"}
	for scale, want := range map[string]float64{
		"birth": out.number("loops", "birth", loop), "death": out.number("loops", "death", loop), "0.25": 0.25,
	} {
		if got := out.number("returns", "epsilon", row{"scale": scale}); got != want {
			t.Errorf("%s: ε is %g, want %g", scale, got, want)
		}
	}
}

// The experiment builds a filtration once for all its scales, which must give what the method gives by itself.
func TestScalesOptionAgreesWithTheMethod(t *testing.T) {
	const config = "experiment: recurrence\noptions: {examples: none}\n" + smallChirp + "methods: [ellipsoid, rips, phase]\n"
	alone, together := run(t, config), run(t, config, "options.scales=[mid,death]")
	for _, r := range alone.rows("scores", nil) {
		if len(together.rows("scores", r)) != 1 {
			t.Errorf("with options.scales there is no row %v", r)
		}
	}
}

func writeRecording(t *testing.T, value func(i int) (x, y float64)) string {
	t.Helper()
	text := "=x,<y>\n"
	for i := range 300 {
		x, y := value(i)
		text += fmt.Sprintf("%g,%g\n", x, y)
	}
	path := filepath.Join(t.TempDir(), "ring.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("dataset: {name: file, path: %q}\n", path)
}

func TestRecordingWithoutTruth(t *testing.T) {
	dataset := writeRecording(t, func(i int) (x, y float64) { return math.Sincos(2 * math.Pi * float64(i) / 40.3) })

	out := run(t, "experiment: denoising\nmethods: [spline]\nsweep: {dataset.snr_db: [none, 10]}\n"+dataset)
	if rows := out.rows("rmse", row{"snr_db": "none", "rmse": "", "gain_db": "", "origin": "recorded"}); len(rows) != 2 {
		t.Errorf("without a truth, %d channels have no error, want 2", len(rows))
	}
	if gain := out.number("rmse", "gain_db", row{"snr_db": "10", "channel": "<y>"}); gain < 5 {
		t.Errorf("with added noise the spline gains %.1f dB", gain)
	}
	out.wantFigures("signals-x", "signals-y", "rmse", "gain")
	if !out.says("signals-y", "Filtered &lt;y&gt;: ring.csv") || out.says("signals-y", "imulated") {
		t.Error("the figure does not name the recording as it is")
	}

	out = run(t, "experiment: recurrence\nmethods: [phase]\n"+dataset)
	if lag := out.number("returns", "median_lag", row{"right": ""}); math.Abs(lag-40.3) > 1 {
		t.Errorf("the median lag is %g, want about 40.3", lag)
	}
	out.wantFigures("returns", "found")
}

func TestAFileCanBeMarkedAsSimulated(t *testing.T) {
	dataset := writeRecording(t, func(i int) (x, y float64) { return math.Sincos(2 * math.Pi * float64(i) / 40.3) })
	out := run(t, "experiment: denoising\nmethods: [spline]\n"+dataset, "dataset.simulated=true")
	rows := out.rows("rmse", row{"origin": "simulated"})
	if len(rows) != 2 || !out.says("signals-y", "imulated") || out.says("signals-y", "record") {
		t.Error("the table or the figure takes the file for a recording")
	}
}

func TestNoLoopIsAResult(t *testing.T) {
	dataset := writeRecording(t, func(i int) (x, y float64) { return float64(i), 1 })
	for _, experiment := range []string{"denoising", "recurrence", "recurrence\noptions: {scales: [mid, 2]}"} {
		out := run(t, "experiment: "+experiment+"\nmethods: [rips, {name: ellipsoid, embed: none}]\n"+dataset)
		if rows := out.rows("loops", row{"death": ""}); len(rows) != 2 || rows[0]["reason"] == "" || rows[1]["reason"] == "" {
			t.Errorf("%s: the loops are %v", experiment, rows)
		}
	}
}

func TestUnfitConfigsAreRefused(t *testing.T) {
	for config, want := range map[string]string{
		"experiment: denoising\nmethods: [fermat]":                                          "fermat is not a denoiser",
		"experiment: recurrence\nmethods: [spline]":                                         "spline is not a return-time",
		"experiment: recurrence\nmethods: [rips]\noptions: {scales: [dead]}":                `options.scales: "dead" is not`,
		"experiment: recurrence\nmethods: [rips]\noptions: {scales: [1, 1.0]}":              "twice",
		"experiment: recurrence\nmethods: [{name: rips, scale: 2}]\noptions: {scales: [1]}": "would override",
	} {
		if _, err := plan(smallChirp + config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", config, err, want)
		}
	}
}

func TestEveryMethodAndEveryDataSetIsMeasured(t *testing.T) {
	catalog := experiments.Catalog()
	datasets := catalog.Datasets.Names()
	datasets = datasets[:len(datasets)-1] // not file
	for _, name := range []string{"denoising", "recurrence"} {
		experiment, err := catalog.Experiments.New(name)
		if err != nil {
			t.Fatal(err)
		}
		for i, method := range catalog.Methods.Names() {
			job := runner.Job{Method: runner.Choice{Name: method, Label: method}, Featured: true}
			job.Dataset = runner.Choice{Name: datasets[i%len(datasets)], Settings: []param.Setting{
				{Name: "samples", Value: "400"}, {Name: "snr_db", Value: "20"},
			}}
			if method == "external" || experiment.Accepts(job.Method) != nil {
				continue
			}
			got, err := experiment.Measure(t.Context(), job)
			if err != nil || len(got.Tables) == 0 || len(got.Pictures) == 0 {
				t.Errorf("%s of %s on %s: %d tables, %v", name, method, job.Dataset.Name, len(got.Tables), err)
			}
		}
	}
}
