package summary

import (
	"math"
	"strings"
	"testing"

	"flowtopo/experiments/internal/trial"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

func TestMeanHasStudentsInterval(t *testing.T) {
	// The deviation is √2.5, and tables of Student's t give 2.776 for four degrees of freedom.
	got := Mean([]float64{1, 2, math.NaN(), 3, 4, 5})
	if half := 2.776 * math.Sqrt(2.5/5); got.Mean != 3 || math.Abs(got.High-3-half) > 1e-3 || math.Abs(3-got.Low-half) > 1e-3 {
		t.Errorf("got %+v", got)
	}
	if got := Mean([]float64{7}); got.Mean != 7 || !math.IsNaN(got.Low) {
		t.Errorf("one draw gives %+v", got)
	}
}

func TestSummaryGroupsByEveryKeyButRepeat(t *testing.T) {
	type row struct {
		Dataset string  `col:"dataset,key"`
		Method  string  `col:"method,key"`
		Repeat  int     `col:"repeat,key"`
		Channel string  `col:"channel,key"`
		Value   float64 `col:"value"`
		Origin  string  `col:"origin"`
	}
	results := runner.Results{Tables: []table.Table{table.Of("draws", "", []row{
		{"d", "a", 0, "x", 1, trial.Simulated}, {"d", "a", 0, "y", math.NaN(), trial.Simulated},
		{"d", "a", 1, "x", 2, trial.Simulated}, {"d", "a", 1, "y", math.NaN(), trial.Simulated},
		{"d", "b", 1, "x", 5, trial.Simulated},
	})}}
	tables, err := Tables(results, Table{Of: "draws", Means: []string{"value"}}, Table{Of: "absent"})
	if err != nil || len(tables) != 1 {
		t.Fatalf("got %d tables, %v", len(tables), err)
	}
	var got strings.Builder
	const want = "dataset,method,channel,draws,value,origin\nd,a,x,2,1.5,simulated\nd,a,y,2,,simulated\nd,b,x,1,5,simulated\n"
	if err := tables[0].WriteCSV(&got); err != nil || got.String() != want || tables[0].Keys != 3 {
		t.Errorf("got %d keys and\n%s", tables[0].Keys, &got)
	}
}
