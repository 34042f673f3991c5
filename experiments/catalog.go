// Package experiments joins data sets and methods into the protocols that the runner runs.
package experiments

import (
	"cmp"

	"flowtopo/datasets"
	"flowtopo/experiments/internal/accelerometer"
	"flowtopo/experiments/internal/claims"
	"flowtopo/experiments/internal/controls"
	"flowtopo/experiments/internal/cycles"
	"flowtopo/experiments/internal/denoising"
	"flowtopo/experiments/internal/filtrations"
	"flowtopo/experiments/internal/leaderboard"
	"flowtopo/experiments/internal/recurrence"
	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/methods/builtin"
	"flowtopo/param"
	"flowtopo/runner"
)

// Catalog returns every experiment, data set and method that a config can name.
func Catalog() runner.Catalog {
	return runner.Catalog{
		Experiments: param.Registry[runner.Experiment]{Kind: "experiment", Plugins: []param.Plugin[runner.Experiment]{
			{Name: "filtrations", Doc: "the scales at which each filtration shows an orbit as one loop", New: filtrations.New},
			{Name: "denoising", Doc: "each denoiser's error against the clean signal", New: denoising.New},
			{Name: "accelerometer", Doc: "what is left of a signal after filtering at four scales", New: accelerometer.New},
			{Name: "recurrence", Doc: "each estimator's return times against the true ones", New: recurrence.New},
			{Name: "cycles", Doc: "each estimator's cycles against labelled ones", New: cycles.New},
			{Name: "controls", Doc: "which part of the ellipsoids does the work, at all three simulated tasks", New: controls.New},
		}},
		Datasets: datasets.Registry().Holders(),
		Methods:  builtin.Registry(),
		Conclude: joined(claims.Conclude, leaderboard.Conclude, summary.Conclude),
		Fetch:    trial.Fetch,
	}
}

// Streaming is [Catalog] for sweeps too large to hold in memory. The tables that its Conclude is given have their rows
// in Stream, and not in Rows.
func Streaming() runner.Catalog {
	catalog := Catalog()
	catalog.Streams = []string{"filtrations", "denoising", "accelerometer", "recurrence", "cycles"}
	return catalog
}

type judge = func([]runner.Results) (runner.Conclusion, error)

// joined lists what each judge concludes, under the first title that any gives.
func joined(judges ...judge) judge {
	return func(results []runner.Results) (runner.Conclusion, error) {
		var all runner.Conclusion
		for _, conclude := range judges {
			part, err := conclude(results)
			if err != nil {
				return runner.Conclusion{}, err
			}
			all.Title = cmp.Or(all.Title, part.Title)
			all.Lead = cmp.Or(all.Lead, part.Lead)
			all.Answer = append(all.Answer, part.Answer...)
			all.Findings = append(all.Findings, part.Findings...)
			all.Claims = append(all.Claims, part.Claims...)
			all.Tables = append(all.Tables, part.Tables...)
			all.Figures = append(all.Figures, part.Figures...)
			all.Readings = append(all.Readings, part.Readings...)
		}
		return all, nil
	}
}
