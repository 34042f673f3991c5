// Package accelerometer is the experiment that filters a segment of a recording at four scales of its loop.
//
// A filtration's shapes are fitted to the whole segment, and its loop is found on the method's stretch, which the
// paper makes about one cycle long. The segment is then filtered by the mean and by the geometric median at the
// loop's birth, middle and death and beyond it, and the experiment measures how much of the signal is left.
package accelerometer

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
)

const (
	paperLength = 3500
	// mostLength bounds the work of a filter, which grows with its square, and the size of the pictures' tables.
	mostLength  = 100_000
	leastLength = 10
)

type experiment struct {
	start, length int
	wholeCycle    bool
	shown         trial.Illustration
}

// New returns the experiment with its default options.
func New() runner.Experiment {
	shown := trial.Illustration{Table: keptTable, Column: "persistence_kept", What: "loop persistence kept"}
	return &experiment{start: methods.Auto, length: paperLength, shown: shown}
}

func (e *experiment) Params() param.List {
	return param.List{
		param.Int(&e.start, "start", "first sample of the segment; auto is 0, unless the recording begins at rest").
			AtLeast(0).Or("auto", methods.Auto),
		param.Int(&e.length, "length", "samples in the segment; a shorter recording is used to its end").
			Between(leastLength, mostLength),
		param.Bool(&e.wholeCycle, "whole_cycle", "lengthen a method's stretch to one cycle if it is well short of that"),
		e.shown.Param(),
	}
}

func (*experiment) Accepts(method runner.Choice) error {
	if _, err := trial.NewMethod[methods.Filtration](method, "a filtration"); err != nil {
		return err
	}
	defaults := methods.DefaultQuery()
	for _, fixed := range []param.Setting{
		{Name: "scale", Value: defaults.Scale.String()}, {Name: "average", Value: string(defaults.Average)},
	} {
		if own := trial.Setting(method, fixed.Name); own != "" && own != fixed.Value {
			return fmt.Errorf("%s: %s of %s would have no effect: this experiment tries both averages at four scales",
				fixed.Name, own, method.Label)
		}
	}
	return nil
}

func (e *experiment) Measure(ctx context.Context, job runner.Job) (runner.Measurement, error) {
	return trial.Run(ctx, job, func(t *trial.Trial[methods.Filtration]) error {
		p, samples := protocol{Trial: t, start: e.start, isShown: t.Illustrates(e.shown)}, t.Data.Observed.Len()
		if p.start == methods.Auto {
			if p.start = firstMotion(t.Data.Observed, e.length); p.start > 0 {
				t.Warn("%s begins at rest, so the segment starts at sample %d; options.start chooses another", t.Data.Title, p.start)
			}
		}
		if samples-p.start < leastLength {
			return fmt.Errorf("too few samples: %s has %d, and a segment from sample %d (options.start) needs at least %d",
				t.Data.Title, samples, p.start, leastLength)
		}
		t.Data = segment(t.Data, p.start, min(samples, p.start+e.length))
		if err := p.checkStretch(p.addSegment(), e.wholeCycle); err != nil {
			return err
		}
		return p.run(ctx)
	})
}

func segment(data datasets.Data, from, to int) datasets.Data {
	data.Observed = data.Observed.Slice(from, to)
	if data.Clean.Len() > 0 {
		data.Clean = data.Clean.Slice(from, to)
	}
	if data.Phase != nil {
		data.Phase = data.Phase[from:to]
	}
	return data
}

func (*experiment) Summarize(results runner.Results) ([]table.Table, error) {
	return summary.Tables(results, summary.Table{
		Name: summaryTable, Of: keptTable, Intervals: []string{"amplitude_kept", "persistence_kept"},
		Means: []string{"roughness_kept", "rmse", "raw_rmse", "epsilon"},
		Best:  summary.Measure{Column: "rmse", Lower: true}, Across: []string{"amplitude_kept", "roughness_kept"},
		Caption: "What each filter keeps, as a share of the raw signal's: amplitude (RMS distance from the centroid), loop " +
			"persistence (the longest Rips bar on the stretch) and roughness (RMS second difference). RMSE needs a known " +
			"clean signal. Means over draws, with 95% intervals if there are several.",
	}, summary.Loops)
}
