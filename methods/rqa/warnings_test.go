package rqa

import (
	"strings"
	"testing"

	"flowtopo/methods"
)

// Of ten points one apart, 28% of the pairs are within 1, 44% within 2, and 58% within 3.
func TestEmptyAndSaturatedPlotsAreReported(t *testing.T) {
	for scale, want := range map[float64]string{0.5: "no state recurs", 1: "", 2: "", 3: "58% of all pairs recur"} {
		got := analyse(t, plainBalls(), single(0, 1, 2, 3, 4, 5, 6, 7, 8, 9), at(scale))
		if all := strings.Join(got.Notes.Warnings, "\n"); !strings.Contains(all, want) || want == "" && all != "" {
			t.Errorf("scale %v: warnings %q, want %q", scale, all, want)
		}
	}
}

func TestAnEstimatedScaleMayMissTheRateByMore(t *testing.T) {
	for _, c := range []struct {
		states int
		miss   float64
		warns  bool
	}{{2000, 0.005, false}, {2000, 0.015, true}, {2001, 0.04, false}, {2001, 0.06, true}} {
		r := Result{Plot: emptyPlot(c.states), Scale: 1, Rate: 0.1 * (1 - c.miss)}
		if err := r.checkRate(t.Context(), nil, methods.Inside, 0.1); err != nil || (len(r.Notes.Warnings) > 0) != c.warns {
			t.Errorf("%+v: warnings %q, error %v", c, r.Notes.Warnings, err)
		}
	}
}
