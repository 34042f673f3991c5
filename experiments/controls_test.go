package experiments_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"flowtopo/configs"
)

const twoBalls = `
experiment: controls
repeats: 4
dataset: {name: chirp, samples: 500, snr_db: 20}
methods:
  - {name: rips, embed: none, min_lag: 15}
  - {name: cknn, embed: none, min_lag: 15, standardise: true}`

func TestControlsScoreEachDrawAtTheScaleThatTheOthersChose(t *testing.T) {
	out := run(t, twoBalls)
	for _, task := range []string{"denoising", "returns"} {
		scores := map[string][4]float64{}
		for _, method := range []string{"rips", "cknn"} {
			at := func(multiple string, repeat int) float64 {
				return out.number("trials", "value",
					row{"task": task, "method": method, "multiple": multiple, "repeat": strconv.Itoa(repeat)})
			}
			var tuned [4]float64
			for parity := range 2 {
				best := math.Inf(-1)
				for _, r := range out.rows("trials", row{"task": task, "method": method, "repeat": "0"}) {
					if sum := at(r["multiple"], 1-parity) + at(r["multiple"], 3-parity); sum > best {
						best, tuned[parity], tuned[parity+2] = sum, at(r["multiple"], parity), at(r["multiple"], parity+2)
					}
				}
			}
			scores[method] = tuned
		}
		var value, difference, squares float64
		for i, score := range scores["cknn"] {
			d := score - scores["rips"][i]
			value, difference, squares = value+score/4, difference+d/4, squares+d*d
		}
		const studentFactor = 3.182446 // for three degrees of freedom
		high := difference + studentFactor*math.Sqrt((squares-4*difference*difference)/3/4)
		for column, want := range map[string]float64{"value": value, "difference": difference, "difference_high": high} {
			if got := out.number("controls", column, row{"task": task, "method": "cknn"}); math.Abs(got-want) > 1e-5 {
				t.Errorf("%s: %s is %v, want %v", task, column, got, want)
			}
		}
	}
	out.wantFigures("controls")
	if !out.says("controls", "simulated") {
		t.Error("the figure does not say that the data are simulated")
	}
}

func TestControlsHaveTheDrawsAndScoresOfThePapersExperiments(t *testing.T) {
	config, err := configs.Files.ReadFile("controls/controls.yaml")
	if err != nil {
		t.Fatal(err)
	}
	out := run(t, string(config), "repeats=1")
	for _, method := range []string{"ellipsoid", "rips"} {
		only := func(name, sweep string) output {
			return run(t, paper(t, name), "repeats=1", "sweep={}", "options={}", sweep,
				"methods=[{name: "+method+", embed: none, min_lag: 15"+map[string]string{"ellipsoid": ", k: 20, tau: 7"}[method]+"}]")
		}
		gains := only("denoising", "dataset.snr_db=20")
		gain := gains.number("errors", "gain_db", row{"channel": "x"}) + gains.number("errors", "gain_db", row{"channel": "y"})
		for where, want := range map[[2]string]float64{
			{"loop", "hamiltonian"}: only("filtrations", "dataset.noise=0.02").number("loops", "ratio", nil),
			{"denoising", "chirp"}:  gain / 2,
			{"returns", "chirp"}:    only("recurrence", "dataset.snr_db=20").number("scores", "right", nil),
		} {
			got := out.number("controls", "untuned", row{"task": where[0], "dataset": where[1], "method": method})
			if math.Abs(got-want) > 1e-9 {
				t.Errorf("%s at %v scores %v, and %v in the paper's experiment", method, where, got, want)
			}
		}
	}
	if rows := len(out.rows("controls", nil)); rows != 3*6*10 {
		t.Errorf("%d rows, want one for each task, data set and method", rows)
	}
}

func TestControlsOnARecordingScoreOnlyWhatHasATruth(t *testing.T) {
	out := run(t, twoBalls, "repeats=1", "dataset=file", "dataset.path="+writeWaves(t, 2, 200, 0, 40))
	if all := out.rows("controls", nil); len(all) != 2 || all[0]["task"] != "loop" || out.says("controls", "simulated") {
		t.Errorf("the rows are %v, or the figure calls them simulated", all)
	}
}

func TestControlsRefuseWhatTheyCannotTune(t *testing.T) {
	for override, want := range map[string]string{"methods.rips.scale=mid": "no effect", "methods=[fermat]": "also filters"} {
		if _, err := plan(twoBalls, override); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", override, err, want)
		}
	}
}

func (o output) report() string {
	o.Helper()
	report, err := os.ReadFile(filepath.Join(o.dir, "..", "report.html"))
	if err != nil {
		o.Fatal(err)
	}
	return string(report)
}
