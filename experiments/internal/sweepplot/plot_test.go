package sweepplot

import (
	"slices"
	"strings"
	"testing"

	"flowtopo/internal/figure"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

func TestSuffixesAreSafeAndDifferent(t *testing.T) {
	got := Suffixes([]string{"../Acc X", "acc/x", "SNR 5 dB", "SNR -5 dB", "加速度", "角速度"})
	if want := []string{"-acc-x", "-acc-x-2", "-snr-5-db", "-snr-minus5-db", "", "-2"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestMethodKeepsItsColourUnderAnyLabel(t *testing.T) {
	styles := Styles(runner.Results{Methods: []runner.Choice{{Name: "rips", Label: "a"}, {Name: "rips", Label: "b"}}})
	if a, b := styles["a"], styles["b"]; a != figure.Method("rips") || b.Colour != a.Colour || b.Dash == a.Dash {
		t.Errorf("got %+v", styles)
	}
}

func TestMissingJobsLeaveAGap(t *testing.T) {
	type row struct {
		Dataset string  `col:"dataset,key"`
		K       string  `col:"k,key"`
		Method  string  `col:"method,key"`
		Value   float64 `col:"value"`
	}
	plot := Plot{Summary: "means", Column: "value", Label: func(Source, string) string { return "" }}
	for k, level := range map[string]bool{"5": false, "": true} { // b lacks its job at 9, or has no k at all
		figures, err := plot.Figures(runner.Results{
			Axes:   []runner.Axis{{Key: "methods.*.k", Column: "k", Values: []string{"5", "9"}}},
			Tables: []table.Table{table.Of("means", "", []row{{"d", "5", "a", 1}, {"d", "9", "a", 2}, {"d", k, "b", 3}})},
		})
		if err != nil || len(figures) != 1 || strings.Contains(figures[0].Caption, "level line") != level {
			t.Errorf("k = %q: got %+v, %v", k, figures, err)
		}
	}
}
