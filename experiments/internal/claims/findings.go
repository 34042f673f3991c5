package claims

import (
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/runner"
)

// prose collects sentences about one config's results. They give numbers and take no side, so that they stay true
// of other draws and settings.
type prose struct {
	evidence
	sentences []string
}

// say fills each %s of the format with the mean of a series. It says nothing if the tables lack one.
func (p *prose) say(format string, values ...series) {
	for _, s := range values {
		found, err := s.estimate(p.evidence, mean)
		if err != nil {
			return
		}
		format = strings.Replace(format, "%s", threeDigits(found.Mean), 1)
	}
	p.sentences = append(p.sentences, format)
}

func lead(name, note string) runner.Exhibit {
	return runner.Exhibit{Name: name, Note: note, Lead: true}
}
func aside(name, note string) runner.Exhibit { return runner.Exhibit{Name: name, Note: note} }
func redraws(figure string) string           { return "Redraws the paper's Fig. " + figure + "." }

const ours = "Not in the paper."

// chapter is the part of the report on one config.
type chapter struct {
	config, experiment, title string
	tell                      func(*prose)
	figures                   []runner.Exhibit
}

var chapters = []chapter{
	{"filtrations", "filtrations", "A loop with a bottleneck", tellFiltrations, []runner.Exhibit{
		lead("comparison", redraws("3")), aside("illustration", redraws("1")), aside("ellipsoids", redraws("2")),
		aside("range", ours), aside("wide", ours),
	}},
	{"denoising", "denoising", "Denoising the chirp", tellDenoising, []runner.Exhibit{
		lead("rmse", redraws("5")), aside("signals-x", redraws("4, left")), aside("signals-y", redraws("4, right")),
		aside("gain", ours),
	}},
	{"accelerometer", "accelerometer", "Cycling", tellAccelerometer, []runner.Exhibit{
		lead("diagrams", redraws("6 on other data")), aside("mean", redraws("7 on other data")),
		aside("median", redraws("11 on other data")),
	}},
	{"recurrence", "recurrence", "Return times", tellRecurrence, []runner.Exhibit{
		lead("returns-snr-20-db", redraws("9b")), lead("portrait", ours), aside("returns-no-added-noise", redraws("9a")),
		aside("diagrams", redraws("8")), aside("right", ours),
	}},
	{overEdges.config, "denoising", "Another reading: the filter", tellEdges, nil},
	{productPhase.config, "denoising", "Another reading: the chirp", tellPhase, nil},
	{onGrid.config, "recurrence", "Another reading: the scales", tellScales, nil},
}

func findings(folder map[string]runner.Results) (all []runner.Finding) {
	for _, c := range chapters {
		if results, ok := folder[c.config]; ok {
			p := prose{evidence: evidence{Results: results}}
			c.tell(&p)
			all = append(all, runner.Finding{
				Config: c.config, Title: c.title, Text: strings.Join(p.sentences, " "), Figures: c.figures,
			})
		}
	}
	return all
}

func tellFiltrations(p *prose) {
	p.say("At noise 0.02 the simulated orbit shows as one loop over a factor in scale of %s with ellipsoids, %s with Rips and "+
		"%s with Fermat.", orbit("ratio", "ellipsoid"), orbit("ratio", "rips"), orbit("ratio", "fermat"))
	var levels []string
	var leads []series
	for _, axis := range p.Axes {
		for _, level := range axis.Values {
			if at := (match{"noise", level}); axis.Column == at.column {
				levels = append(levels, "%s at "+level)
				ellipsoid := column("loops", "ratio", method("ellipsoid"), at)
				leads = append(leads, ellipsoid.over(column("loops", "ratio", method("rips"), at)))
			}
		}
	}
	if levels != nil {
		p.say("The paper gives no noise level, and the ellipsoids' factor over that of Rips depends on it: "+list(levels)+".",
			leads...)
	}
}

func tellDenoising(p *prose) {
	against := func(others []string, decibels string) series {
		return rmse("ellipsoid", "y", decibels).over(least(rmses(others, "y", decibels)))
	}
	p.say("On the simulated chirp's small channel, y, the ellipsoid filter's error is %s times that of the best of the "+
		"paper's other four at 20 dB, and %s times at 40 dB.",
		against(rivalsOf("ellipsoid"), noisy), against(rivalsOf("ellipsoid"), highest))
	none := []string{"none"}
	p.say("Against no filter at all, which the paper leaves out, it is %s times at 10 dB, %s at 20 dB and %s at 40 dB.",
		against(none, "10"), against(none, noisy), against(none, highest))
	p.say("At 20 dB the loop that sets the scale is weak, under twice as long as the next, in %s% of the draws with balls "+
		"and %s% with ellipsoids.", weakPercent("rips"), weakPercent("ellipsoid"))
}

func weakPercent(filtration string) series {
	return chirpLoop("rival", filtration, noisy).is(summary.IsWeak).apply(func(v float64) float64 { return 100 * v })
}

func tellAccelerometer(p *prose) {
	switch {
	case isAuthorsStretch(p.evidence):
		p.say("This is the authors' recording.")
	case isRecording(p.evidence):
		p.say("This is the given recording, not the paper's, and its verdicts speak only of it.")
	default:
		p.say("We do not have the paper's recording. Simulated pedalling shows the protocol at work, and settles no claim.")
	}
	p.say("The second loop is %s times as long as the first with Rips, and %s with ellipsoids.",
		column("loops", "rival", method("rips")), column("loops", "rival", method("ellipsoid")))
	p.say("At the death scale, the mean keeps %s of the loop's persistence over balls and %s over ellipsoids.",
		filtered("persistence_kept", "rips", "mean", "death"), filtered("persistence_kept", "ellipsoid", "mean", "death"))
}

func tellRecurrence(p *prose) {
	right := func(estimator, decibels string) series { return returns("right", estimator, decibels, "death") }
	p.say("At the death scale, ellipsoids time %s% of the simulated chirp's returns rightly and balls %s%.",
		right("ellipsoid", clean), right("rips", clean))
	p.say("At 20 dB they get %s% and %s%, and ellipsoids without neighbours in time %s%.",
		right("ellipsoid", noisy), right("rips", noisy), right("spatial-only", noisy))
	p.say("At the birth scale and 20 dB, the difference between ellipsoids and balls is %s points on our reading of "+
		"that scale.",
		rightMinus("rips", noisy)[0].values)
}

func tellEdges(p *prose) {
	p.say("Averaged over the complex's edges, y keeps %s of its amplitude in the bottleneck with Rips, %s with k-NN and %s "+
		"with ellipsoids.", neck("rips"), neck("knn"), neck("ellipsoid"))
}

func tellPhase(p *prose) {
	middle := perChannel("amplitude_middle", "moving-average")
	p.say("With the phase 2πf(t)t, the moving average keeps %s of x and %s of y in the middle of the record.",
		middle[0].values, middle[1].values)
}

func tellScales(p *prose) {
	p.say("At the birth scale and 20 dB, the difference in right returns between ellipsoids and balls is %s points on the "+
		"paper's grid, and %s at its printed scales.", rightMinus("rips", noisy)[0].values, rightMinusRipsAsPrinted()[0].values)
}
