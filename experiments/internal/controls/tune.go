package controls

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// Table is the name of the table of [Row].
const Table = "controls"

// Row is one method at one task on one data set. Each mean is over the draws, with its 95% interval. A difference is
// the method's score less the first method's on the same draw.
type Row struct {
	Task    Task   `col:"task,key"`
	Dataset string `col:"dataset,key"` // with the values of any axes that change the data
	Method  string `col:"method,key"`

	Value          float64 `col:"value"`
	Low            float64 `col:"low"`
	High           float64 `col:"high"`
	Difference     float64 `col:"difference"`
	DifferenceLow  float64 `col:"difference_low"`
	DifferenceHigh float64 `col:"difference_high"`

	// Untuned is by the paper's rule: at the loop's death, with the config's own parameters.
	Untuned               float64 `col:"untuned"`
	UntunedDifference     float64 `col:"untuned_difference"`
	UntunedDifferenceLow  float64 `col:"untuned_difference_low"`
	UntunedDifferenceHigh float64 `col:"untuned_difference_high"`

	Candidates int    `col:"candidates"` // settings that tuning chose from
	Chosen     string `col:"chosen"`
	Draws      int    `col:"draws"`
	Origin     string `col:"origin"`
}

// candidate is one setting of a method, with its score on each draw.
type candidate struct {
	name    string
	untuned bool
	scores  []float64 // by repeat; NaN where there is none
}

// entrant is a method at one task on one data set.
type entrant struct {
	Row
	candidates []*candidate
}

func (experiment) Summarize(results runner.Results) ([]table.Table, error) {
	entrants, err := entrantsOf(results)
	var rows []Row
	for _, rivals := range summary.GroupBy(entrants, func(e *entrant) Case { return Case{e.Task, e.Dataset} }) {
		rows = append(rows, compare(rivals, results.Methods[0].Label, results.Repeats)...)
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return slices.Index(Tasks, a.Task) - slices.Index(Tasks, b.Task) })
	t := table.Of(Table, "Each method at each task; more is better: the factor in scale that shows one loop, the gain "+
		"over no filter in dB, and the % of right returns. Value is tuned: the odd draws choose the setting at which the even "+
		"ones are scored, and the reverse. Untuned is at the loop's death, the paper's rule. A difference is from "+
		results.Methods[0].Label+" on the same draws. Low and high are 95% intervals.", rows)
	t.Summary = true
	return []table.Table{t}, err
}

// Tasks lists the tasks in the paper's order.
var Tasks = []Task{Loop, Denoising, Returns}

func entrantsOf(results runner.Results) (all []*entrant, err error) {
	type withOrigin struct {
		outcome
		Origin string `col:"origin"`
	}
	jobs, err := summary.Jobs[withOrigin](results, trialsTable)
	byRow := map[Row]*entrant{}
	for _, job := range jobs {
		dataset, settings, own := describe(results, job.Key)
		for _, t := range job.Rows {
			row := Row{Task: t.Task, Dataset: dataset, Method: job.Method, Origin: t.Origin}
			if byRow[row] == nil {
				byRow[row] = &entrant{Row: row}
				all = append(all, byRow[row])
			}
			name := settings
			if t.Task != Loop {
				name = append(slices.Clip(name), fmt.Sprintf("%g × death", t.Multiple))
			}
			c := byRow[row].candidate(strings.Join(name, ", "), results.Repeats)
			c.untuned, c.scores[job.Repeat] = own && (t.Task == Loop || t.Multiple == 1), t.Value
		}
	}
	return all, err
}

// describe splits a job's place in the sweep into its data and its method's settings, and says whether those are the
// config's own.
func describe(results runner.Results, key summary.Key) (dataset string, settings []string, own bool) {
	method := results.Methods[slices.IndexFunc(results.Methods, func(m runner.Choice) bool { return m.Label == key.Method })]
	dataset, own = key.Dataset, true
	for a, axis := range results.Axes {
		name, value := axis.Key[strings.LastIndex(axis.Key, ".")+1:], key.Point[a]
		switch {
		case value == "":
		case summary.SweepsMethod(axis):
			settings, own = append(settings, name+" = "+value), own && trial.Setting(method, name) == value
		default:
			dataset += ", " + name + " = " + value
		}
	}
	return dataset, settings, own
}

func (e *entrant) candidate(name string, draws int) *candidate {
	i := slices.IndexFunc(e.candidates, func(c *candidate) bool { return c.name == name })
	if i < 0 {
		i, e.candidates = len(e.candidates), append(e.candidates, &candidate{name: name, scores: undefined(draws)})
	}
	return e.candidates[i]
}

func undefined(draws int) []float64 { return slices.Repeat([]float64{math.NaN()}, draws) }

func (e *entrant) untuned(draws int) *candidate {
	if i := slices.IndexFunc(e.candidates, func(c *candidate) bool { return c.untuned }); i >= 0 {
		return e.candidates[i]
	}
	return &candidate{scores: undefined(draws)}
}

// tuned scores each draw at the setting that did best on the draws of the other parity: two-fold cross-validation,
// since the score that wins a search is biased upwards. With nothing to choose by, the setting stays untuned.
func (e *entrant) tuned(draws int) (scores []float64, chosen []string) {
	scores = undefined(draws)
	for parity := range min(2, draws) {
		best, highest := e.untuned(draws), math.Inf(-1)
		for _, c := range e.candidates {
			var others []float64
			for draw := 1 - parity; draw < draws; draw += 2 {
				others = append(others, c.scores[draw])
			}
			if mean := summary.Mean(others).Mean; mean > highest {
				best, highest = c, mean
			}
		}
		for draw := parity; draw < draws; draw += 2 {
			scores[draw] = best.scores[draw]
		}
		chosen = append(chosen, best.name)
	}
	return scores, slices.Compact(chosen)
}

// compare fills in the rows of one task on one data set, but for a task that the data have no truth for.
func compare(rivals []*entrant, reference string, draws int) (rows []Row) {
	first := &entrant{}
	if i := slices.IndexFunc(rivals, func(e *entrant) bool { return e.Method == reference }); i >= 0 {
		first = rivals[i]
	}
	firstTuned, _ := first.tuned(draws)
	less := func(scores, others []float64) summary.Estimate {
		return summary.Mean(floats.SubTo(make([]float64, draws), scores, others))
	}
	for _, e := range rivals {
		scores, chosen := e.tuned(draws)
		row, untuned := e.Row, e.untuned(draws).scores
		if row.Draws = draws - floats.Count(math.IsNaN, scores); row.Draws == 0 {
			continue
		}
		value, difference, byRule := summary.Mean(scores), less(scores, firstTuned), less(untuned, first.untuned(draws).scores)
		row.Value, row.Low, row.High = value.Mean, value.Low, value.High
		row.Difference, row.DifferenceLow, row.DifferenceHigh = difference.Mean, difference.Low, difference.High
		row.Untuned = summary.Mean(untuned).Mean
		row.UntunedDifference, row.UntunedDifferenceLow, row.UntunedDifferenceHigh = byRule.Mean, byRule.Low, byRule.High
		row.Candidates, row.Chosen = len(e.candidates), strings.Join(chosen, "; ")
		rows = append(rows, row)
	}
	return rows
}
