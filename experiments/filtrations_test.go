package experiments_test

import "testing"

func TestFiltrationsOfThePaper(t *testing.T) {
	out := run(t, paper(t, "filtrations"), "repeats=4", "sweep.dataset.noise=[0.08,0.02]")
	// An independent implementation finds a ratio of about 5 with ellipsoids, which is gone at a noise of 0.08.
	for _, c := range []struct {
		method, noise string
		least, most   float64
	}{{"ellipsoid", "0.02", 4, 6.5}, {"rips", "0.02", 1, 1.3}, {"fermat", "0.02", 1, 1.5}, {"ellipsoid", "0.08", 1, 1.5}} {
		if got := out.number("one_loop", "ratio", row{"method": c.method, "noise": c.noise}); got < c.least || got > c.most {
			t.Errorf("%+v: the ratio is %g", c, got)
		}
	}
	rips := row{"method": "rips", "noise": "0.02"}
	found := out.rows("loops", row{"method": "rips", "noise": "0.02", "found": "true"})
	if got := out.number("one_loop", "found", rips); got != 25*float64(len(found)) {
		t.Errorf("%d of 4 draws are summed up as %g%%", len(found), got)
	}

	// With k = 20 and τ = 7, and each sample counted once.
	count := func(role string) int { return len(out.rows("orbit", row{"role": role})) }
	if count("centre") != 1 || count("spatial")+count("both") != 20 || count("temporal")+count("both") != 14 {
		t.Errorf("the close-up has %d spatial and %d temporal neighbours, and %d that are both",
			count("spatial"), count("temporal"), count("both"))
	}
	if samples, panels := len(out.rows("orbit", nil)), len(out.rows("comparison_panels", nil)); samples != 341 || panels != 12 {
		t.Errorf("the orbit has %d samples and the comparison %d panels", samples, panels)
	}

	out.wantFigures("illustration", "ellipsoids", "comparison", "range", "wide")
	for figure, text := range map[string]string{
		"illustration": "barcode", "ellipsoids": "temporal neighbours", "comparison": "1 loop, both wells", "range": "fermat",
	} {
		if !out.says(figure, text) || !out.says(figure, "simulated") && !out.says(figure, "Simulated") {
			t.Errorf("%s does not say %q and simulated", figure, text)
		}
	}
}

func TestFiltrationsOfAnyDataSet(t *testing.T) {
	out := run(t, `
experiment: filtrations
options: {orbit_samples: 120}
dataset: {name: wandering-loop, samples: 250, snr_db: 30}
methods: [{name: ellipsoid, embed: "2,3"}, {name: canova, embed: none}, dtm]
`)
	if found := out.rows("loops", row{"found": "true", "wells": "1"}); len(found) != 3 {
		t.Errorf("the loops are %v", out.rows("loops", nil))
	}
	if !out.says("comparison", "component 2") {
		t.Error("a loop in three dimensions is not drawn on its principal components")
	}
}
