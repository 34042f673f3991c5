// Package summary reads the merged tables of a config job by job, and summarises them over draws and data sets.
package summary

import (
	"iter"
	"slices"

	"flowtopo/runner"
	"flowtopo/runner/table"
)

// Key says which job a row of a merged table came from.
type Key struct {
	Dataset string
	Point   []string // a value for each axis; empty where the axis does not apply
	Method  string
	Repeat  int
}

// Job is the rows that one job gave to a table.
type Job[Row any] struct {
	Key
	Rows []Row
}

// KeyWidth is the number of columns that the runner puts in front: dataset, the axes, method and repeat.
func KeyWidth(results runner.Results) int { return len(results.Axes) + 3 }

// KeyOf returns the key of a row of a merged table.
func KeyOf(results runner.Results, row []table.Cell) Key {
	axes := len(results.Axes)
	return Key{
		Dataset: row[0].String(), Point: Texts(row[1 : 1+axes]), Method: row[1+axes].String(), Repeat: int(row[2+axes].Float()),
	}
}

// Texts returns the cells as text.
func Texts(cells []table.Cell) []string {
	all := make([]string, len(cells))
	for i, cell := range cells {
		all[i] = cell.String()
	}
	return all
}

// ByJob yields the rows of a merged table job by job. They are valid until the next job.
func ByJob(results runner.Results, t table.Table) iter.Seq2[Key, [][]table.Cell] {
	return func(yield func(Key, [][]table.Cell) bool) {
		var rows [][]table.Cell
		width := KeyWidth(results)
		for row := range t.All() {
			if len(rows) > 0 && !slices.Equal(row[:width], rows[0][:width]) {
				if !yield(KeyOf(results, rows[0]), rows) {
					return
				}
				rows = rows[:0]
			}
			rows = append(rows, row)
		}
		if len(rows) > 0 {
			yield(KeyOf(results, rows[0]), rows)
		}
	}
}

// Jobs decodes a merged table job by job. A table that no job gave has none.
func Jobs[Row any](results runner.Results, name string) ([]Job[Row], error) {
	return SomeJobs[Row](results, name, func(Key) bool { return true })
}

// SomeJobs is Jobs for those that are wanted, which are all that it holds in memory.
func SomeJobs[Row any](results runner.Results, name string, wanted func(Key) bool) ([]Job[Row], error) {
	t, ok := table.Find(results.Tables, name)
	if !ok {
		return nil, nil
	}
	width := KeyWidth(results)
	decode, err := table.Decoder[Row](table.Table{Name: name, Columns: t.Columns[width:]})
	if err != nil {
		return nil, err
	}
	var jobs []Job[Row]
	var last Key
	for key, rows := range ByJob(results, t) {
		job := Job[Row]{Key: key.sharing(last)}
		if last = job.Key; wanted(job.Key) {
			job.Rows = make([]Row, len(rows))
			for i, row := range rows {
				job.Rows[i] = decode(row[width:])
			}
			jobs = append(jobs, job)
		}
	}
	return jobs, nil
}

// SamePoint reports whether two keys differ in nothing but the draw.
func (k Key) SamePoint(other Key) bool {
	return k.Dataset == other.Dataset && k.Method == other.Method && slices.Equal(k.Point, other.Point)
}

// sharing returns k with the other's point if that is the same, so that the many keys of a point need it once.
func (k Key) sharing(other Key) Key {
	if slices.Equal(k.Point, other.Point) {
		k.Point = other.Point
	}
	return k
}

// Find returns the rows that the job with the given key gave, if any.
func Find[Row any](jobs []Job[Row], key Key) []Row {
	for _, job := range jobs {
		if job.SamePoint(key) && job.Repeat == key.Repeat {
			return job.Rows
		}
	}
	return nil
}
