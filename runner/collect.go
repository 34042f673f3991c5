package runner

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"flowtopo/runner/internal/config"
	"flowtopo/runner/internal/plan"
	"flowtopo/runner/internal/store"
	"flowtopo/runner/table"
)

// collected is what the store holds for one plan. Its rows are on disk, so it must be closed.
type collected struct {
	plan     *plan.Plan
	counts   map[State]int
	absent   []JobStatus // the jobs that are not done
	parts    []part
	mismatch error // two jobs gave a table different columns
	seconds  float64
	hosts    []string
	warnings []string       // in the order of their first jobs
	warned   map[string]int // how many jobs gave each
}

// part is the rows that all jobs gave to one table.
type part struct {
	table.Table // without rows
	rows        *spool
}

func (f *Folder) collect(ctx context.Context, l ledger, p *plan.Plan) (*collected, error) {
	c := &collected{plan: p, counts: map[State]int{}, warned: map[string]int{}}
	for job, key := range p.Keys {
		t := task{p, job}
		state := l.state(t)
		if c.counts[state]++; state != Done {
			c.absent = append(c.absent, l.status(ctx, t))
			continue
		}
		result, err := l.Result(ctx, key)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return c, err
		}
		c.describe(result)
		if p.Featured(job) {
			result.Tables = append(result.Tables, result.Pictures...)
		}
		for _, stored := range result.Tables {
			if err := c.add(job, stored.Unpack(), f.store.Path(".")); err != nil {
				return c, err
			}
		}
	}
	return c, nil
}

func (c *collected) describe(result store.Result) {
	if c.seconds += result.Seconds; result.Host != "" && !slices.Contains(c.hosts, result.Host) {
		c.hosts = append(c.hosts, result.Host)
	}
	if result.Kept != "" {
		result.Warnings = slices.Insert(result.Warnings, 0, "stale results were kept, although "+result.Kept)
	}
	for i, text := range result.Warnings {
		if slices.Contains(result.Warnings[:i], text) {
			continue
		}
		if c.warned[text]++; c.warned[text] == 1 {
			c.warnings = append(c.warnings, text)
		}
	}
}

func (c *collected) add(job int, t table.Table, dir string) error {
	rows := t.Rows
	i := slices.IndexFunc(c.parts, func(p part) bool { return p.Name == t.Name })
	if t.Rows = nil; i < 0 {
		i, c.parts = len(c.parts), append(c.parts, part{t, &spool{dir: dir, width: len(t.Columns)}})
	}
	if columns := c.parts[i].Columns; !slices.Equal(columns, t.Columns) {
		c.mismatch = cmp.Or(c.mismatch, fmt.Errorf("table %s has the columns %q in the job %s, and %q in an earlier one; "+
			"if stale results were kept, run with --force", t.Name, t.Columns, c.plan.Describe(job), columns))
		return nil
	}
	for _, row := range rows {
		if err := c.parts[i].rows.Add(job, row); err != nil {
			return err
		}
	}
	return nil
}

// err returns the error that cut a reading of the rows short.
func (c *collected) err() (err error) {
	for _, p := range c.parts {
		err = cmp.Or(err, p.rows.Err())
	}
	return err
}

func closeAll(all []*collected) {
	for _, c := range all {
		for _, p := range c.parts {
			p.rows.Close()
		}
	}
}

func (c *collected) axes() []Axis {
	taken := []string{"dataset", "method", "repeat"}
	for _, p := range c.parts {
		taken = append(taken, p.Columns...)
	}
	var axes []Axis
	for _, a := range c.plan.Config.Axes {
		axis := Axis{Key: a.Key, Column: c.plan.Config.Column(a, taken), Log: a.LogCount > 0, Pair: a.Pair}
		seen := map[string]bool{} // a paired axis may repeat a value
		for _, text := range a.Cells {
			if text = axisCell(text).String(); !seen[text] {
				seen[text], axis.Values = true, append(axis.Values, text)
			}
		}
		axes = append(axes, axis)
	}
	return axes
}

// axisCell takes a value for a number only if it is written as a number's parameter would write it, so that the
// texts "07" and "7" stay apart.
func axisCell(text string) table.Cell {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return table.Text(text)
	}
	for _, format := range []byte{'g', 'f'} {
		for _, decimals := range []string{"", ".0"} {
			if strconv.FormatFloat(v, format, -1, 64)+decimals == text {
				return table.Number(v)
			}
		}
	}
	return table.Text(text)
}

// tables streams the jobs' tables, in the plan's order, behind the columns that say which job a row is from.
func (c *collected) tables(axes []Axis) []table.Table {
	front := []string{"dataset"}
	for _, axis := range axes {
		front = append(front, axis.Column)
	}
	front = append(front, "method", "repeat")
	var merged []table.Table
	for _, p := range c.parts {
		t := p.Table
		t.Columns, t.Keys = slices.Concat(front, t.Columns), len(front)+t.Keys
		t.Stream = func(yield func([]table.Cell) bool) {
			point, key := -1, []table.Cell(nil)
			for job, row := range p.rows.All(len(front)) {
				if job/c.plan.Config.Repeats != point {
					point, key = job/c.plan.Config.Repeats, c.keyCells(c.plan.Point(job))
				}
				row[copy(row, key)] = table.Number(float64(c.plan.Repeat(job)))
				if !yield(row) {
					return
				}
			}
		}
		merged = append(merged, t)
	}
	return merged
}

func (c *collected) keyCells(point config.Point) []table.Cell {
	cells := []table.Cell{table.Text(c.plan.Config.Datasets[point.Dataset].Label)}
	for a, axis := range c.plan.Config.Axes {
		var cell table.Cell
		if point.Values[a] != config.Unswept {
			cell = axisCell(axis.Cells[point.Values[a]])
		}
		cells = append(cells, cell)
	}
	return append(cells, table.Text(c.plan.Config.Methods[point.Method].Label))
}

// filesTable says which file stands behind each label, where patterns have made the labels.
func filesTable(p *plan.Plan) []table.Table {
	type file struct {
		Dataset   string `col:"dataset,key"`
		Parameter string `col:"parameter,key"`
		Path      string `col:"path"`
		SHA256    string `col:"sha256"`
	}
	inputs := map[string]plan.Input{}
	for _, input := range p.Inputs {
		inputs[input.Path] = input
	}
	var files []file
	for _, dataset := range p.Config.Datasets {
		for _, setting := range dataset.Settings {
			if input, found := inputs[setting.Value]; found && p.Patterns != nil {
				files = append(files, file{dataset.Label, setting.Name, input.Name(), input.SHA256})
			}
		}
	}
	if files == nil {
		return nil
	}
	return []table.Table{table.Of("files", "The files of each data set.", files)}
}
