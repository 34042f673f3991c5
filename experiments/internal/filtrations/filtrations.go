// Package filtrations is the experiment that asks over which scales a filtration shows an orbit as one loop.
//
// The paper's Hamiltonian orbit goes round two wells, with a bottleneck between them. A filtration that bridges the
// bottleneck before it closes the orbit shows two loops, and its bars alone do not say which loops they are. So
// cycles are judged by how they wind round the centres of the wells, which are found from
// the clean orbit. That works for any filtration and any data set.
package filtrations

import (
	"context"
	"slices"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/experiments/internal/trial"
	"flowtopo/methods"
	"flowtopo/param"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

const summaryTable = "one_loop"

type experiment struct {
	illustration bool
	orbitSamples int
	shown        trial.Illustration
}

// New returns the experiment with its default options.
func New() runner.Experiment {
	return &experiment{shown: trial.Illustration{Table: LoopsTable, Column: "ratio", What: "range of scales"}}
}

func (e *experiment) Params() param.List {
	return param.List{
		param.Bool(&e.illustration, "illustration",
			"illustrate complex, barcode and diagram on a small ring; needs the method rips and a simulated data set"),
		param.Int(&e.orbitSamples, "orbit_samples",
			"draw the ellipsoids of this many leading samples, and one sample's neighbours; needs the method ellipsoid").
			AtLeast(10).Or("none", 0),
		e.shown.Param(),
	}
}

func (*experiment) Accepts(method runner.Choice) error {
	_, err := trial.NewMethod[methods.Filtration](method, "a filtration")
	return err
}

func (e *experiment) Measure(ctx context.Context, job runner.Job) (runner.Measurement, error) {
	return trial.Run(ctx, job, func(t *trial.Trial[methods.Filtration]) error {
		s, err := newScene(ctx, t.Method, t.Data)
		if err != nil {
			return err
		}
		t.Heed(s.space.Notes())
		t.Add(table.Of(LoopsTable, "The range of scales that shows one loop, on each draw.", []Loop{s.judge()}))
		if !t.Illustrates(e.shown) {
			return nil
		}
		t.AddPictures(append(s.comparison(t.Method), s.plane.Table())...)
		return e.addDemonstrations(ctx, t, s)
	})
}

// addDemonstrations adds the tables of the figures that explain the method.
func (e *experiment) addDemonstrations(ctx context.Context, t *trial.Trial[methods.Filtration], s scene) error {
	if e.illustration && t.Job.Featured && t.Job.Method.Name == "rips" && t.Data.Simulated {
		tables, err := illustration(ctx, t.Job.Seed)
		if err != nil {
			return err
		}
		t.AddPictures(tables...)
	}
	if _, isFitted := s.space.(methods.Fitted); isFitted && e.orbitSamples > 0 {
		x := t.Data.Observed
		ellipsoids, err := orbit(ctx, t.Method, x.Slice(0, min(e.orbitSamples, x.Len())), s.plane)
		if err != nil {
			return err
		}
		t.AddPictures(ellipsoids)
	}
	return nil
}

func (*experiment) Summarize(results runner.Results) ([]table.Table, error) {
	draws, ok := table.Find(results.Tables, LoopsTable)
	if !ok {
		return nil, nil
	}
	results.Tables = []table.Table{inPercent(draws)}
	return summary.Tables(results, summary.Table{
		Name: summaryTable, Of: LoopsTable, Intervals: []string{"ratio"}, Means: []string{"found", "from", "to"},
		Shares: []summary.Share{{Name: "wide", Of: "wide", Counts: func(percent float64) bool { return percent > 0 }}},
		Best:   summary.Measure{Column: "ratio"}, Across: []string{"ratio", "wide"},
		Caption: "The scales that show just the one loop round all wells. Ratio is the end of that range over its start, " +
			"or 1 without a range: the mean over draws, with its 95% interval. Found is the % of draws that have a range, " +
			"and wide the % with a ratio of at least 1.5. From and to are the range's mean ends, in the filtration's own unit.",
	})
}

// inPercent returns a copy of the table with 100 for true and 0 for false, so that a mean is a share of the draws.
func inPercent(t table.Table) table.Table {
	converted := t
	converted.Rows, converted.Stream = nil, func(yield func([]table.Cell) bool) {
		for row := range t.All() {
			row = slices.Clone(row)
			for c := t.Keys; c < len(row); c++ {
				switch row[c] {
				case table.Text("true"):
					row[c] = table.Number(100)
				case table.Text("false"):
					row[c] = table.Number(0)
				}
			}
			if !yield(row) {
				return
			}
		}
	}
	if t.Stream == nil {
		return converted.Load()
	}
	return converted
}

func (e *experiment) Figures(results runner.Results) ([]runner.Figure, error) {
	ratio := sweepplot.Plot{
		Name: "range", Summary: summaryTable, Column: "ratio", What: "Range of scales that shows one loop", Log: true,
		Label: func(sweepplot.Source, string) string { return "last scale / first scale" },
	}
	wide := sweepplot.Plot{
		Name: "wide", Summary: summaryTable, Column: "wide", What: "One loop over a factor of 1.5 in scale", Percent: true,
		Label: func(sweepplot.Source, string) string { return "draws (%)" },
	}
	var figures []runner.Figure
	for _, plan := range []func(runner.Results) ([]runner.Figure, error){
		illustrationFigures, e.orbitFigures, e.comparisonFigures, ratio.Figures, wide.Figures,
	} {
		planned, err := plan(results)
		if err != nil {
			return nil, err
		}
		figures = append(figures, planned...)
	}
	return figures, nil
}
