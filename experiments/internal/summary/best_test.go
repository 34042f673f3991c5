package summary

import (
	"math"
	"slices"
	"strings"
	"testing"

	"flowtopo/experiments/internal/trial"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// sweepOverK summarises a sweep of k from 1 to 3. A job with an infinite gain has failed, and leaves no row.
func sweepOverK(t *testing.T, datasets []string, repeats int, gain func(set string, k, repeat int) float64) []table.Table {
	t.Helper()
	type draw struct {
		Dataset string  `col:"dataset,key"`
		K       int     `col:"k,key"`
		Method  string  `col:"method,key"`
		Repeat  int     `col:"repeat,key"`
		Gain    float64 `col:"gain"`
		Origin  string  `col:"origin"`
	}
	var draws []draw
	for _, dataset := range datasets {
		for k := 1; k <= 3; k++ {
			for repeat := range repeats {
				if value := gain(dataset, k, repeat); !math.IsInf(value, 0) {
					draws = append(draws, draw{dataset, k, "knn", repeat, value, trial.Simulated})
				}
			}
		}
	}
	tables, err := Tables(runner.Results{
		Axes:   []runner.Axis{{Key: "methods.knn.k", Column: "k", Values: []string{"1", "2", "3"}}},
		Tables: []table.Table{table.Of("draws", "", draws)},
	}, Table{Name: "means", Of: "draws", Means: []string{"gain"}, Best: Measure{Column: "gain"}, Across: []string{"gain"}})
	if err != nil {
		t.Fatal(err)
	}
	return tables
}

func firstRow(t *testing.T, tables []table.Table, name string) map[string]table.Cell {
	t.Helper()
	found, ok := table.Find(tables, name)
	if !ok {
		t.Fatalf("there is no table %s", name)
	}
	row := map[string]table.Cell{}
	for i, column := range found.Columns {
		row[column] = found.Rows[0][i]
	}
	return row
}

func TestTheBestSettingIsScoredOnOtherDraws(t *testing.T) {
	gains := [][]float64{{1, 1, 9, 9}, {4, 6, 1, 3}, {2, 2, 8, 8}} // k = 2 is lucky at first, and the worst in all
	tables := sweepOverK(t, []string{"d"}, 4, func(_ string, k, repeat int) float64 { return gains[k-1][repeat] })
	best := firstRow(t, tables, BestTable)
	for column, want := range map[string]string{
		"k": "2", "score_when_chosen": "5", "score": "2", "split": "draws", "scored_on": "repeats 2 to 3", "note": "",
	} {
		if got := best[column].String(); got != want {
			t.Errorf("%s is %q, want %q", column, got, want)
		}
	}
}

func TestRecordingsThatScoreHaveNoSayInTheChoice(t *testing.T) {
	all := []string{"s1", "s2", "s3", "s4", "s5"}
	first := firstRow(t, sweepOverK(t, all, 2, func(_ string, k, _ int) float64 { return float64(k) }), BestTable)
	chosenOn, scoredOn := strings.Split(first["chosen_on"].String(), "; "), strings.Split(first["scored_on"].String(), "; ")
	if !slices.Equal(slices.Sorted(slices.Values(slices.Concat(chosenOn, scoredOn))), all) || len(scoredOn) != 2 {
		t.Fatalf("chosen on %q, scored on %q", chosenOn, scoredOn)
	}
	best := firstRow(t, sweepOverK(t, all, 2, func(dataset string, k, _ int) float64 {
		if slices.Contains(scoredOn, dataset) {
			return float64(-100 * k)
		}
		return float64(k)
	}), BestTable)
	if best["k"].Float() != 3 || best["score"].Float() != -300 || best["note"].String() != "k is at an end of its range" {
		t.Errorf("got %v", best)
	}
}

func TestASettingCannotWinByFailingOnHardData(t *testing.T) {
	best := firstRow(t, sweepOverK(t, []string{"d"}, 4, func(_ string, k, repeat int) float64 {
		if k == 3 && repeat == 0 {
			return math.Inf(1)
		}
		return float64(k + 10*repeat)
	}), BestTable)
	if best["k"].Float() != 2 || !strings.Contains(best["note"].String(), "passed over") {
		t.Errorf("got %v", best)
	}
}

func TestOneDrawLeavesNothingToScoreOn(t *testing.T) {
	best := firstRow(t, sweepOverK(t, []string{"d"}, 1, func(_ string, k, _ int) float64 { return float64(k % 3) }), BestTable)
	if best["k"].Float() != 2 || !math.IsNaN(best["score"].Float()) || !strings.Contains(best["note"].String(), "add repeats") {
		t.Errorf("got %v", best)
	}
}

func TestEachRecordingHasOneVoteAcrossThem(t *testing.T) {
	row := firstRow(t, sweepOverK(t, []string{"a", "b"}, 3, func(dataset string, _, repeat int) float64 {
		if dataset == "a" {
			return float64(repeat)
		} else if repeat > 0 {
			return math.Inf(1)
		}
		return 9
	}), AcrossTable)
	for column, want := range map[string]float64{"datasets": 2, "gain": 5, "gain_min": 1, "gain_max": 9} {
		if got := row[column].Float(); got != want {
			t.Errorf("%s is %g, want %g", column, got, want)
		}
	}
}
