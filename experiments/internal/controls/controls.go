// Package controls is the experiment that asks which part of the paper's method does the work.
//
// An ellipsoid differs from a ball in three ways at once: it ignores units, it adapts to the density, and it points
// along the flow. So balls and ellipsoids that do only some of this take the paper's three simulated tasks on the same
// draws, and each is compared with the config's first method, draw by draw.
package controls

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"flowtopo/datasets"
	"flowtopo/experiments/internal/denoising"
	"flowtopo/experiments/internal/filtrations"
	"flowtopo/experiments/internal/recurrence"
	"flowtopo/experiments/internal/trial"
	"flowtopo/methods"
	"flowtopo/param"
	"flowtopo/runner"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

// Task is something that a neighbourhood is scored at. More is better at each.
type Task string

// The tasks.
const (
	Loop      Task = "loop"      // the factor in scale over which the orbit shows as one loop
	Denoising Task = "denoising" // the mean filter's gain over no filter in dB, averaged over the channels
	Returns   Task = "returns"   // the % of return times that are right
)

// multiples of the dominant loop's death are the scales that every method may choose from. The paper's rule is 1. Its
// four scales would not do: they lie close together for a method whose bar is short. At 0 a filter does nothing,
// which can be the best that it can do.
var multiples = []float64{0, 0.06, 0.125, 0.18, 0.25, 0.35, 0.5, 0.7, 1, 1.4, 2, 2.8, 4}

const trialsTable = "trials"

// outcome is one task at one scale on one draw.
type outcome struct {
	Task     Task    `col:"task,key"`
	Multiple float64 `col:"multiple,key"` // NaN for the loop, which needs no scale
	Value    float64 `col:"value"`
}

type experiment struct{}

// New returns the experiment.
func New() runner.Experiment { return experiment{} }

func (experiment) Params() param.List { return nil }

// geometric is a filtration that also filters and times returns.
type geometric interface {
	methods.Filtration
	methods.Denoiser
	methods.ReturnTimer
}

func (experiment) Accepts(method runner.Choice) error {
	if _, err := trial.NewMethod[geometric](method, "a filtration that also filters and times returns"); err != nil {
		return err
	}
	if own := trial.Setting(method, "scale"); own != "" && own != methods.Death.String() {
		return fmt.Errorf("scale: %s of %s would have no effect: this experiment tunes the scale", own, method.Label)
	}
	return nil
}

func (experiment) Measure(ctx context.Context, job runner.Job) (runner.Measurement, error) {
	return trial.Run(ctx, job, func(t *trial.Trial[geometric]) error {
		space, err := t.Method.Build(ctx, t.Data.Observed)
		if err != nil {
			return err
		}
		neighbourhoods, ok := space.(nested)
		if !ok {
			return fmt.Errorf("%s has no built-in balls or ellipsoids to compare", job.Method.Label)
		}
		t.Heed(space.Notes())
		outcomes, err := try(ctx, neighbourhoods, t.Data)
		t.Add(table.Of(trialsTable, "Each task's score on each draw, at each multiple of the dominant loop's death.", outcomes))
		return err
	})
}

// nested is a space that filters and times returns at many rising scales at once.
type nested interface {
	methods.Space
	AtScales(ctx context.Context, scales []float64) ([]signal.Signal, [][]int, error)
}

// try takes all three tasks with one space. Without a loop the scale is 0: nothing is filtered and nothing returns.
func try(ctx context.Context, space nested, data datasets.Data) ([]outcome, error) {
	shown, loop, err := filtrations.Judge(ctx, space, data)
	if err != nil {
		return nil, err
	}
	filtered, lags, err := space.AtScales(ctx, floats.ScaleTo(make([]float64, len(multiples)), loop.Bar.Death, multiples))
	if err != nil {
		return nil, err
	}
	outcomes := []outcome{{Loop, math.NaN(), shown.Ratio}}
	for s, multiple := range multiples {
		outcomes = append(outcomes,
			outcome{Denoising, multiple, denoising.MeanGain(data, filtered[s])},
			outcome{Returns, multiple, recurrence.Right(lags[s], data.Phase)})
	}
	return outcomes, nil
}
