// Package recurrence is the experiment that compares each estimator's return times with those of the true phase.
package recurrence

import (
	"context"
	"fmt"
	"math"
	"slices"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/methods"
	"flowtopo/param"
	"flowtopo/runner"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

type experiment struct {
	scales   []string
	portrait bool
	examples trial.Examples
}

// New returns the experiment with its default options.
func New() runner.Experiment {
	shown := trial.Illustration{Table: ScoresTable, Column: "right", What: "right returns"}
	return &experiment{examples: trial.DefaultExamples(shown)}
}

func (e *experiment) Params() param.List {
	return append(param.List{
		param.Texts(&e.scales, "scales", "scales at which balls and ellipsoids are all tried, "+
			"such as [birth, mid, death, beyond]; without any, each method uses its own"),
		param.Bool(&e.portrait, "portrait", "draw each example's states with some of their balls or ellipsoids"),
	}, e.examples.Params()...)
}

func (e *experiment) Accepts(method runner.Choice) error {
	if _, err := trial.NewMethod[methods.ReturnTimer](method, "a return-time estimator"); err != nil {
		return err
	}
	scales, err := e.parseScales()
	if own := trial.Setting(method, "scale"); len(scales) > 0 && own != "" && own != methods.DefaultQuery().Scale.String() {
		return fmt.Errorf("options.scales would override the scale %s of %s: give only one of them", own, method.Label)
	}
	return err
}

func (e *experiment) parseScales() ([]methods.Scale, error) {
	scales := make([]methods.Scale, len(e.scales))
	for i, text := range e.scales {
		if err := scales[i].Set(text); err != nil {
			return nil, fmt.Errorf("options.scales: %w", err)
		}
		if slices.Contains(scales[:i], scales[i]) {
			return nil, fmt.Errorf("options.scales has %s twice", text)
		}
	}
	return scales, nil
}

// timing is a method's return times at one scale.
type timing struct {
	scale   string
	epsilon float64
	lags    []int
}

func (e *experiment) Measure(ctx context.Context, job runner.Job) (runner.Measurement, error) {
	return trial.Run(ctx, job, func(t *trial.Trial[methods.ReturnTimer]) error {
		timings, notes, err := e.time(ctx, t)
		if err != nil {
			return err
		}
		t.Heed(notes)
		truth := trueLags(t.Data.Phase)
		scores := make([]Score, len(timings))
		for i, timed := range timings {
			scores[i] = score(timed.lags, truth)
			scores[i].Scale, scores[i].Epsilon = timed.scale, timed.epsilon
		}
		t.Add(table.Of(ScoresTable, "The return times' scores on each draw.", scores))
		t.AddLoop(notes)
		t.AddExample(e.examples, func() []table.Table {
			lags := lagsOf(t.Data.Observed, timings, truth, e.examples.Samples)
			tables := []table.Table{table.Of(lagsTable, "The examples' return times, sample by sample.", lags)}
			if notes.Loop != nil {
				tables = append(tables, trial.BarsOf(notes.Loop.Diagram))
			}
			if e.portrait {
				var portrait []table.Table
				portrait, err = portraitOf(ctx, t, notes.Loop, e.examples.Samples)
				tables = append(tables, portrait...)
			}
			return tables
		})
		return err
	})
}

// time builds balls or ellipsoids once for all of the experiment's scales. Any other method runs as it is set.
func (e *experiment) time(ctx context.Context, t *trial.Trial[methods.ReturnTimer]) ([]timing, methods.Notes, error) {
	scales, err := e.parseScales()
	if err != nil {
		return nil, methods.Notes{}, err
	}
	if filtration, ok := t.Method.(methods.Filtration); ok && len(scales) > 0 {
		space, err := filtration.Build(ctx, t.Data.Observed)
		if err != nil {
			return nil, methods.Notes{}, err
		}
		if neighbourhoods, ok := space.(methods.Neighbourhoods); ok {
			return timeAtScales(ctx, neighbourhoods, scales, t.Data.Observed.Len())
		}
	}
	returns, err := trial.Returns(ctx, t)
	if err != nil {
		return nil, methods.Notes{}, err
	}
	timed := timing{scale: trial.Setting(t.Job.Method, "scale"), epsilon: math.NaN(), lags: returns.Lags}
	if scale := new(methods.Scale); scale.Set(timed.scale) == nil {
		timed.epsilon = epsilon(*scale, returns.Notes.Loop)
	}
	return []timing{timed}, returns.Notes, nil
}

func timeAtScales(
	ctx context.Context, space methods.Neighbourhoods, scales []methods.Scale, samples int,
) ([]timing, methods.Notes, error) {
	loop, err := trial.FindLoop(ctx, space)
	if err != nil {
		return nil, methods.Notes{}, err
	}
	timings := make([]timing, len(scales))
	for i, scale := range scales {
		timings[i] = timing{scale: scale.String(), epsilon: epsilon(scale, &loop), lags: make([]int, samples)}
		if !math.IsNaN(timings[i].epsilon) {
			if timings[i].lags, err = space.FirstReturns(ctx, timings[i].epsilon); err != nil {
				return nil, methods.Notes{}, err
			}
		}
	}
	notes := space.Notes()
	loop.Describe(&notes)
	return timings, notes, nil
}

// epsilon returns the scale as a number, or NaN if it needs a loop and there is none.
func epsilon(scale methods.Scale, loop *methods.Loop) float64 {
	switch {
	case scale.IsFixed():
		return scale.Of(methods.Loop{}.Bar)
	case loop == nil || loop.Missing != "":
		return math.NaN()
	}
	return scale.Of(loop.Bar)
}

func lagsOf(x signal.Signal, timings []timing, truth []int, most int) []lag {
	defined := func(lags []int, i int) float64 {
		if i >= len(lags) || lags[i] == 0 {
			return math.NaN()
		}
		return float64(lags[i])
	}
	var rows []lag
	for _, timed := range timings {
		for i := range min(most, len(timed.lags)) {
			rows = append(rows, lag{timed.scale, trial.MomentOf(x, i), defined(timed.lags, i), defined(truth, i)})
		}
	}
	return rows
}

func (*experiment) Summarize(results runner.Results) ([]table.Table, error) {
	return summary.Tables(results, summary.Table{
		Name: summaryTable, Of: ScoresTable, Intervals: []string{"right"},
		Means: []string{"early", "short", "late", "missed", "within_one", "found", "median_lag", "epsilon"},
		Best:  summary.Measure{Column: "right"}, Across: []string{"right", "found"},
		Caption: "Return times, in % of the samples that have a true return: means over draws, with the 95% interval of " +
			"right. Right is within 15% or 2 samples, early is under 75% of the truth, and short lies between them.",
	}, summary.Loops)
}
