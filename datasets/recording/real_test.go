package recording_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets/recording"
	"flowtopo/internal/fixture"
)

func TestDeviceExports(t *testing.T) {
	text, err := os.ReadFile(fixture.DataPath(t, "exports/answers.json"))
	must(t, err)
	var answers []struct {
		File        string
		Rows        int
		Columns     []int   `json:"columns_from_0"`
		Rate        float64 `json:"rate_hz"`
		First, Last []float64
	}
	if must(t, json.Unmarshal(text, &answers)); len(answers) == 0 {
		t.Fatal("there are no answers")
	}
	for _, want := range answers {
		t.Run(want.File, func(t *testing.T) {
			r, err := recording.ReadFile(t.Context(), fixture.DataPath(t, "exports/"+want.File), recording.Options{})
			must(t, err)
			equal(t, "rows", r.Signal.Len(), want.Rows)
			equal(t, "columns", r.Chosen, want.Columns)
			equal(t, "first", r.Signal.At(0), want.First)
			equal(t, "last", r.Signal.At(r.Signal.Len()-1), want.Last)
			checkRate(t, r, want.Rate, 1e-4) // the answers have five digits

			again := read(t, written(t, r), recording.Options{})
			equal(t, "values read back", again.Signal.Values, r.Signal.Values)
			if r.TimeColumn >= 0 {
				checkRate(t, again, r.Signal.Rate, 0)
			}
		})
	}
}

func TestRecordings(t *testing.T) {
	const acc = "acc_x acc_y acc_z"
	for name, want := range map[string]struct {
		rows     int
		channels string
		rate     float64
	}{
		"cycling_ergometer_hip_80hz.csv":  {4000, acc, 0},
		"cycling_horizontal_leg_25hz.csv": {5000, acc, 0},
		"running_ankle_80hz.csv":          {7500, acc, 0},
		"shaker_60hz.csv":                 {5400, acc, 0},
		"walking_foot_204.8hz.csv":        {7928, acc, 0},
		"walking_shank_120hz.txt":         {3511, "Acc_X Acc_Y Acc_Z", 120},
		"ecg_mitdb100_360hz.csv":          {21600, "MLII V5", 0},
		"ppg_a103l_250hz.csv":             {15000, "PLETH II", 0},
		"voice_sung_note_48khz.wav":       {16000, "channel0", 48000},
	} {
		t.Run(name, func(t *testing.T) {
			path := fixture.DataPath(t, "recordings/"+name)
			r, err := recording.ReadFile(t.Context(), path, recording.Options{})
			must(t, err)
			equal(t, "rows", r.Signal.Len(), want.rows)
			equal(t, "channels", strings.Join(r.Signal.Channels, " "), want.channels)
			checkRate(t, r, want.rate, 0)
			checkWarning(t, r, "")
			if strings.HasSuffix(name, ".csv") {
				equal(t, "first channel", r.Signal.Channel(0), fixture.ReadCSV(t, path).Channel(0))
			}
		})
	}
}

// TestFormats reads each channel of the real files by itself. The answers are those of independent readers.
func TestFormats(t *testing.T) {
	text, err := os.ReadFile(fixture.DataPath(t, "formats/answers.json"))
	must(t, err)
	var answers map[string]struct {
		Channels []struct {
			Name, Unit    string
			Rows, Missing int
			Rate          float64 `json:"rate_hz"`
			First         []float64
			Mean          float64
		}
	}
	if must(t, json.Unmarshal(text, &answers)); len(answers) == 0 {
		t.Fatal("there are no answers")
	}
	timed := map[string]float64{"heartpy_data2.mat": 116.99, "gait.npz": 128, "skdh.parquet": 98.04} // by the answers' notes
	for name, answer := range answers {
		for _, want := range answer.Channels {
			t.Run(name+"/"+want.Name, func(t *testing.T) {
				options := recording.Options{Columns: []string{want.Name}, Fill: recording.FillLinear}
				r, err := recording.ReadFile(t.Context(), fixture.DataPath(t, "formats/"+name), options)
				must(t, err)
				equal(t, "rows", r.Signal.Len(), want.Rows)
				equal(t, "unit", r.Units[0], want.Unit)
				if r.TimeColumn >= 0 {
					want.Rate = timed[name]
				}
				checkRate(t, r, want.Rate, 1e-4)
				got, wanted := r.Signal.Values[:3:3], want.First
				if want.Missing > 0 {
					checkWarning(t, r, fmt.Sprintf("filled %d missing", want.Missing))
				} else {
					got, wanted = append(got, stat.Mean(r.Signal.Values, nil)), append(wanted, want.Mean)
				}
				if !floats.EqualApprox(got, wanted, 1e-9) {
					t.Errorf("first values and mean %v, want %v", got, wanted)
				}
			})
		}
	}
}
