// Package cycles is the experiment that judges the cycles which an estimator finds against a data set's labels.
package cycles

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"flowtopo/datasets"
	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/internal/cyclescore"
	"flowtopo/methods"
	"flowtopo/methods/phase"
	"flowtopo/param"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// The names of the tables.
const (
	ScoresTable  = "scores" // of [Score], for every draw
	foundTable   = "found"  // of [cycle], for the examples
	summaryTable = "cycles"
)

// Score is how well a method's cycles match the labelled ones. Shares lie between 0 and 1.
type Score struct {
	Precision float64 `col:"precision"` // of the cycles found, those that are right
	Recall    float64 `col:"recall"`    // of the labelled cycles, those that were found
	F1        float64 `col:"f1"`
	Returns   float64 `col:"right_returns"` // of the labelled samples, those whose return time is right
	Cycles    int     `col:"cycles"`        // found
	Warned    float64 `col:"warned"`        // 1 if the method doubted its answer, or gave none
}

// cycle is one that was found or labelled. Its times are in samples.
type cycle struct {
	Verdict string  `col:"verdict,key"` // right, wrong, unjudged, or labelled
	Start   float64 `col:"start,key"`
	Samples float64 `col:"samples"`
}

const labelled = "labelled"

type experiment struct {
	tolerance float64
	pairs     bool
	examples  trial.Examples
}

// New returns the experiment with its default options.
func New() runner.Experiment {
	shown := trial.Illustration{Table: ScoresTable, Column: "f1", What: "F1"}
	e := &experiment{tolerance: 0.1, examples: trial.DefaultExamples(shown)}
	e.examples.Samples = 30_000
	return e
}

func (e *experiment) Params() param.List {
	return append(param.List{
		param.Float(&e.tolerance, "tolerance", "by what share of the true length a right cycle may be off").Between(0.001, 0.5),
		param.Bool(&e.pairs, "pairs", "pairs of labelled cycles are right too, as strides are where steps are labelled"),
	}, e.examples.Params()...)
}

func (*experiment) Accepts(method runner.Choice) error {
	_, err := trial.NewMethod[methods.ReturnTimer](method, "a return-time estimator")
	return err
}

func (e *experiment) Measure(ctx context.Context, job runner.Job) (runner.Measurement, error) {
	return trial.Run(ctx, job, func(t *trial.Trial[methods.ReturnTimer]) error {
		truth, err := labelsOf(t.Data)
		if err != nil {
			return err
		}
		returns, spans, err := find(ctx, t)
		if err != nil {
			return err
		}
		t.Heed(returns.Notes)
		best := truth.Cycles(spans, e.tolerance)
		if e.pairs {
			for _, pairs := range truth.Pairs() {
				if s := pairs.Cycles(spans, e.tolerance); s.F1() > best.F1() {
					best, truth = s, pairs
				}
			}
		}
		t.Add(table.Of(ScoresTable, "The cycles' scores on each draw.", []Score{{
			best.Precision, best.Recall, best.F1(), truth.Returns(returns.Lags, e.tolerance), len(spans),
			summary.Indicator(returns.Notes.Warnings != nil || returns.Notes.NoLoop != ""),
		}}))
		t.AddExample(e.examples, func() []table.Table {
			return []table.Table{table.Of(foundTable, "The examples' cycles, labelled and found.", e.listed(truth, spans, best))}
		})
		return nil
	})
}

func labelsOf(data datasets.Data) (cyclescore.Labels, error) {
	periods := cyclescore.Periods(data.Periods)
	switch {
	case len(data.Events) >= cyclescore.FewestEvents:
		return cyclescore.Events(data.Events), nil
	case data.Events != nil:
		return nil, fmt.Errorf("%d events are labelled, and it takes %d to judge by", len(data.Events), cyclescore.FewestEvents)
	case data.Phase != nil:
		periods = cyclescore.FromPhase(data.Phase)
	case periods == nil:
		return nil, errors.New("the data set has no labels: name their file in dataset.labels")
	}
	if !slices.ContainsFunc(periods, func(period float64) bool { return period > 0 && !math.IsInf(period, 1) }) {
		return nil, errors.New("by its labels, no sample of the data set is in a cycle")
	}
	return periods, nil
}

// find takes a method's own cycles if it cuts any, and else follows its returns from one to the next.
func find(ctx context.Context, t *trial.Trial[methods.ReturnTimer]) (methods.Returns, []cyclescore.Span, error) {
	cutter, cuts := t.Method.(*phase.Method)
	if !cuts {
		returns, err := trial.Returns(ctx, t)
		return returns, cyclescore.FromLags(returns.Lags), err
	}
	own, err := cutter.Cycles(ctx, t.Data.Observed)
	spans := make([]cyclescore.Span, len(own.Spans))
	for k, span := range own.Spans {
		spans[k] = cyclescore.Span(span)
	}
	return methods.Returns{Lags: own.Lags, Notes: own.Notes}, spans, err
}

func (e *experiment) listed(truth cyclescore.Labels, spans []cyclescore.Span, s cyclescore.Score) (all []cycle) {
	for _, span := range truth.Spans() {
		all = append(all, cycle{labelled, span.Start, span.End - span.Start})
	}
	for k, span := range spans {
		all = append(all, cycle{s.Verdicts[k].String(), span.Start, span.End - span.Start})
	}
	return slices.DeleteFunc(all, func(c cycle) bool { return c.Start >= float64(e.examples.Samples) })
}

func (*experiment) Summarize(results runner.Results) ([]table.Table, error) {
	return summary.Tables(results, summary.Table{
		Name: summaryTable, Of: ScoresTable, Intervals: []string{"f1"},
		Means: []string{"precision", "recall", "right_returns", "cycles", "warned"},
		Best:  summary.Measure{Column: "f1"}, Across: []string{"f1", "precision", "recall", "right_returns", "warned"},
		Caption: "Cycles against the labels, for each recording: means over draws, with the 95% interval of F1. A cycle is " +
			"right if it covers most of a labelled one and has its length, within the tolerance.",
	})
}
