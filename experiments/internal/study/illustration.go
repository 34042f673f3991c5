package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"flowtopo/param"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// Illustration says which draw the figures show. A job cannot know how its draw ranks, so the config names one, and
// the caption, which is made from all draws, says whether that is the median.
type Illustration struct {
	Repeat int
	// Draws are ranked by the mean of a column over a job's rows. What names that in a caption.
	Table, Column, What string
	Everywhere          bool // every point of the sweep is shown, and not only the featured ones
}

// Param binds the draw.
func (d *Illustration) Param() param.Param {
	const doc = "the draw that figures show, or the first if there are too few; captions name the median one"
	return param.Int(&d.Repeat, "example_repeat", doc).AtLeast(0)
}

// Illustrates reports whether figures may need the job's pictures. Only repeat 0 is told where in the sweep it is, so
// another draw is kept at every point.
func (t *Trial[M]) Illustrates(d Illustration) bool {
	return t.Job.Featured || d.Repeat > 0 && t.Job.Repeat == d.Repeat
}

// shown leaves in the named table only the jobs to show.
func (d Illustration) shown(results runner.Results, name string) runner.Results {
	if d.Repeat == 0 {
		return results
	}
	repeat := d.Repeat
	if repeat >= results.Repeats {
		repeat = 0
	}
	featured, _ := Jobs[channel](results, channelsTable) // our own table
	results.Tables = slices.Clone(results.Tables)
	for i, all := range results.Tables {
		if all.Name != name {
			continue
		}
		results.Tables[i].Rows, results.Tables[i].Stream = nil, func(yield func([]table.Cell) bool) {
			for rows := range runs(all, keyWidth(results)) {
				key := keyOf(results, rows[0])
				isFeatured := func(job Job[channel]) bool { return job.hasPointOf(key) }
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

// caption returns a sentence on the draw of a case, and on how typical it is for the ellipsoids, or else for the first
// method. It is empty if all draws are alike.
func (d Illustration) caption(results runner.Results, keys []Key) string {
	key := keys[max(0, slices.IndexFunc(keys, func(k Key) bool { return k.Method == "ellipsoid" }))]
	if results.Repeats == 1 {
		return ""
	}
	shown := fmt.Sprintf(" Repeat %d is shown", key.Repeat)
	ranked := d.ranked(results, key)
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

// ranked returns the draws at a key's point that have a value, the least first.
func (d Illustration) ranked(results runner.Results, key Key) (draws []draw) {
	t, _ := table.Find(results.Tables, d.Table)
	column, err := t.Column(d.Column)
	if err != nil {
		return nil
	}
	for rows := range runs(t, keyWidth(results)) {
		if other := keyOf(results, rows[0]); other.hasPointOf(key) {
			if v := Mean(Column(rows, func(row []table.Cell) float64 { return row[column].Float() })).Mean; !math.IsNaN(v) {
				draws = append(draws, draw{other.Repeat, v})
			}
		}
	}
	slices.SortStableFunc(draws, func(a, b draw) int { return cmp.Compare(a.value, b.value) })
	return draws
}

// CasesOf is [Cases] for a table of examples, with a sentence on the draw in each case's remarks.
func CasesOf[Row any](d Illustration, results runner.Results, name string) ([]Case[Row], error) {
	cases, err := Cases[Row](d.shown(results, name), name)
	for i, c := range cases {
		var keys []Key
		for _, run := range c.Runs {
			keys = append(keys, run.Key)
		}
		cases[i].Remarks = d.caption(results, keys) + c.Remarks
	}
	return cases, err
}
