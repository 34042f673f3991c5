package config

import (
	"slices"
	"strings"
	"testing"
)

func TestPairedAxesMoveTogether(t *testing.T) {
	for sweep, want := range map[string]string{
		"sweep: {methods.knn.k: [1, 1, 3], methods.knn.scale: [a, b, b]}\npaired: [methods.knn.k, methods.knn.scale]": "" +
			"10/ellipsoid/20* 10/knn/1* 10/knn/1 10/knn/3",
		"sweep: {methods.knn.k: [7, 7, 5], dataset.snr_db: [0, 10, 20]}\npaired: [[dataset.snr_db, methods.knn.k]]": "" +
			"0/ellipsoid/20 0/knn/7 10/ellipsoid/20* 10/knn/7* 20/ellipsoid/20 20/knn/5",
	} {
		c := mustRead(t, base+sweep)
		if got := summary(c); got != want || c.countJobs().Int64() != int64(len(c.Points())) {
			t.Errorf("%s gives %v jobs:\n%s, want\n%s", sweep, c.countJobs(), got, want)
		}
	}
}

func TestABudgetSamplesEachMethodsSettings(t *testing.T) {
	const huge = base + `sweep:
  dataset.snr_db: [0, 10]
  methods.knn.k: {from: 1, to: 5000, step: 1}
  methods.knn.params.w: {from: 1, to: 5000, step: 1}
  methods.ellipsoid.k: [1, 2]
`
	settings := func(level string, overrides ...string) (all []string) {
		c := mustRead(t, huge, overrides...)
		if c.countJobs().Int64() != int64(len(c.Points())) || strings.Count(summary(c), "*") != 2 {
			t.Errorf("%s: %v jobs are counted for %s", overrides, c.countJobs(), summary(c))
		}
		for _, point := range c.Points() {
			if at := c.At(point); at.Dataset.Value("snr_db") == level {
				all = append(all, at.Method.Label+at.Method.Value("k")+at.Method.Value("params"))
			}
		}
		return all
	}
	few, more := settings("0", "budget=5"), settings("0", "budget=9")
	if distinct(few) != 2+5 || distinct(more) != 2+9 || distinct(slices.Concat(few, more)) != 2+9 {
		t.Errorf("a budget of 9 does not extend one of 5:\n%s\n%s", few, more)
	}
	if !slices.Equal(few, settings("10", "budget=5")) || slices.Equal(few, settings("0", "budget=5", "seed=2")) {
		t.Error("the settings must be the same on all data, and differ with the seed")
	}
	for overrides, want := range map[string]int{
		"budget=1;budget_axes=[dataset.snr_db]":      3,
		"budget=2;sweep.methods.knn.k=":              2 * 2,
		"budget=none;sweep.methods.knn.k=[1, 2, 3]":  3 * 4,
		"budget=2;sweep.methods.knn.k=[1, 2, 3, 17]": 3 * 3,
	} {
		if got := len(mustRead(t, base+twoAxes, strings.Split(overrides, ";")...).Points()); got != want {
			t.Errorf("%s gives %d points, want %d", overrides, got, want)
		}
	}
}
