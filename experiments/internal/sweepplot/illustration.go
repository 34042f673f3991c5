package sweepplot

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// illustrated leaves in the named table only the jobs to show.
func illustrated(d trial.Illustration, results runner.Results, name string) runner.Results {
	if d.Repeat == 0 {
		return results
	}
	repeat := d.Repeat
	if repeat >= results.Repeats {
		repeat = 0
	}
	featured, _ := summary.Jobs[trial.Channel](results, trial.ChannelsTable) // our own table
	results.Tables = slices.Clone(results.Tables)
	for i, all := range results.Tables {
		if all.Name != name {
			continue
		}
		results.Tables[i].Rows, results.Tables[i].Stream = nil, func(yield func([]table.Cell) bool) {
			for key, rows := range summary.ByJob(results, all) {
				isFeatured := func(job summary.Job[trial.Channel]) bool { return job.SamePoint(key) }
				if key.Repeat != repeat || !d.Everywhere && !slices.ContainsFunc(featured, isFeatured) {
					continue
				}
				if slices.ContainsFunc(rows, func(row []table.Cell) bool { return !yield(row) }) {
					return
				}
			}
		}
	}
	return results
}

// drawCaption returns a sentence on the draw of a case, and on how typical it is for the ellipsoids, or else for the
// first method. It is empty if all draws are alike.
func drawCaption[Row any](d trial.Illustration, results runner.Results, jobs []summary.Job[Row]) string {
	key := jobs[max(0, slices.IndexFunc(jobs, func(j summary.Job[Row]) bool { return j.Method == "ellipsoid" }))].Key
	if results.Repeats == 1 {
		return ""
	}
	shown := fmt.Sprintf(" Repeat %d is shown", key.Repeat)
	ranked := rankedDraws(d, results, key)
	if len(ranked) < 2 {
		return shown + "."
	}
	low, high := ranked[(len(ranked)-1)/2], ranked[len(ranked)/2]
	median := fmt.Sprintf("the median of %d draws by %s (%s)", len(ranked), d.What, key.Method)
	switch {
	case ranked[0].value == ranked[len(ranked)-1].value:
		return ""
	case slices.ContainsFunc(ranked, func(r draw) bool {
		return r.repeat == key.Repeat && low.value <= r.value && r.value <= high.value
	}):
		return shown + ", " + median + "."
	}
	return fmt.Sprintf("%s; %s is example_repeat: %d.", shown, median, low.repeat)
}

type draw struct {
	repeat int
	value  float64
}

// rankedDraws returns the draws at a key's point that have a value, the least first.
func rankedDraws(d trial.Illustration, results runner.Results, key summary.Key) (draws []draw) {
	t, _ := table.Find(results.Tables, d.Table)
	column, err := t.Column(d.Column)
	if err != nil {
		return nil
	}
	for other, rows := range summary.ByJob(results, t) {
		if other.SamePoint(key) {
			if v := summary.MeanOf(rows, func(row []table.Cell) float64 { return row[column].Float() }); !math.IsNaN(v) {
				draws = append(draws, draw{other.Repeat, v})
			}
		}
	}
	slices.SortStableFunc(draws, func(a, b draw) int { return cmp.Compare(a.value, b.value) })
	return draws
}
