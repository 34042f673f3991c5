// Package denoising is the experiment that compares each denoiser's output with the clean signal.
package denoising

import (
	"context"
	"fmt"

	"flowtopo/datasets"
	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/methods"
	"flowtopo/param"
	"flowtopo/runner"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

type experiment struct{ examples trial.Examples }

// New returns the experiment with its default options.
func New() runner.Experiment {
	return &experiment{examples: trial.DefaultExamples(trial.Illustration{Table: ErrorsTable, Column: "gain_db", What: "gain"})}
}

func (e *experiment) Params() param.List { return e.examples.Params() }

func (*experiment) Accepts(method runner.Choice) error {
	_, err := trial.NewMethod[methods.Denoiser](method, "a denoiser")
	return err
}

func (e *experiment) Measure(ctx context.Context, job runner.Job) (runner.Measurement, error) {
	return trial.Run(ctx, job, func(t *trial.Trial[methods.Denoiser]) error {
		input := t.Data.Observed
		denoised, err := t.Method.Denoise(ctx, input)
		if err != nil {
			return err
		}
		output := denoised.Signal
		if output.Len() != input.Len() || output.Dim() != input.Dim() {
			return fmt.Errorf("%s gave %d samples of %d channels for %d of %d",
				job.Method.Label, output.Len(), output.Dim(), input.Len(), input.Dim())
		}
		if err := output.Check(1); err != nil {
			return fmt.Errorf("the output of %s: %w", job.Method.Label, err)
		}
		t.Heed(denoised.Notes)
		if t.Data.Clean.Len() == 0 {
			t.Warn("%s has no clean signal, so errors are left empty: add noise with dataset.snr_db, "+
				"and the recording serves as the truth", t.Data.Title)
		}
		t.Add(table.Of(ErrorsTable, "Each channel's error on each draw.", errorsOf(t.Data, output)))
		t.AddLoop(denoised.Notes)
		t.AddExample(e.examples, func() []table.Table {
			samples := samplesOf(t.Data, output, e.examples.Samples)
			return []table.Table{table.Of(samplesTable, "The examples, sample by sample.", samples)}
		})
		return nil
	})
}

func samplesOf(data datasets.Data, denoised signal.Signal, most int) []sample {
	var rows []sample
	for c, name := range data.Observed.Channels {
		clean := cleanChannel(data, c)
		for i := range min(most, denoised.Len()) {
			rows = append(rows, sample{name, trial.MomentOf(data.Observed, i), clean[i], data.Observed.At(i)[c], denoised.At(i)[c]})
		}
	}
	return rows
}

func (*experiment) Summarize(results runner.Results) ([]table.Table, error) {
	return summary.Tables(results, summary.Table{
		Name: summaryTable, Of: ErrorsTable, Intervals: []string{"rmse", "gain_db"}, Means: []string{"amplitude", "change"},
		Best: summary.Measure{Column: "gain_db"}, Across: []string{"gain_db", "amplitude"},
		Caption: "Error against the clean signal, and gain over no filter: means over draws, with 95% intervals.",
	}, summary.Loops)
}
