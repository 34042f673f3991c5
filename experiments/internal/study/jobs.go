package study

import (
	"fmt"
	"iter"
	"slices"
	"strings"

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

// keyWidth is the number of columns that the runner puts in front: dataset, the axes, method and repeat.
func keyWidth(results runner.Results) int { return len(results.Axes) + 3 }

func keyOf(results runner.Results, row []table.Cell) Key {
	axes := len(results.Axes)
	return Key{
		Dataset: row[0].String(), Point: texts(row[1 : 1+axes]), Method: row[1+axes].String(), Repeat: int(row[2+axes].Float()),
	}
}

func texts(cells []table.Cell) []string {
	all := make([]string, len(cells))
	for i, cell := range cells {
		all[i] = cell.String()
	}
	return all
}

// runs yields the stretches of rows that agree in their leading cells. Each is valid until the next.
func runs(t table.Table, leading int) iter.Seq[[][]table.Cell] {
	return func(yield func([][]table.Cell) bool) {
		var run [][]table.Cell
		for row := range t.All() {
			if len(run) > 0 && !slices.Equal(row[:leading], run[0][:leading]) {
				if !yield(run) {
					return
				}
				run = run[:0]
			}
			run = append(run, row)
		}
		if len(run) > 0 {
			yield(run)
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
	width := keyWidth(results)
	decode, err := table.Decoder[Row](table.Table{Name: name, Columns: t.Columns[width:]})
	if err != nil {
		return nil, err
	}
	var jobs []Job[Row]
	var last Key
	for rows := range runs(t, width) {
		job := Job[Row]{Key: keyOf(results, rows[0]).sharing(last)}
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

func (k Key) hasPointOf(other Key) bool {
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
		if job.hasPointOf(key) && job.Repeat == key.Repeat {
			return job.Rows
		}
	}
	return nil
}

// GroupBy splits items by a key, and keeps the order in which keys and items come. A group may be a part
// of items itself.
func GroupBy[T any, K comparable](items []T, key func(T) K) [][]T {
	places, of, sizes := map[K]int{}, make([]int32, len(items)), []int(nil)
	for i, item := range items {
		k := key(item)
		place, ok := places[k]
		if !ok {
			place, places[k], sizes = len(sizes), len(sizes), append(sizes, 0)
		}
		of[i] = int32(place)
		sizes[place]++
	}
	var groups [][]T
	if slices.IsSorted(of) { // as in a merged table, which can be too long to copy
		for _, size := range sizes {
			groups, items = append(groups, items[:size:size]), items[size:]
		}
		return groups
	}
	for _, size := range sizes {
		groups = append(groups, make([]T, 0, size))
	}
	for i, item := range items {
		groups[of[i]] = append(groups[of[i]], item)
	}
	return groups
}

// joined makes one map key of several texts.
func joined(parts ...string) string { return strings.Join(parts, "\x00") }

func commaList(parts []string) string { return strings.Join(parts, ", ") }

// Capped returns the first few items, and a sentence for the caption if that leaves any out.
func Capped[T any](items []T, most int, what string) ([]T, string) {
	if len(items) <= most {
		return items, ""
	}
	return items[:most], omission(most, len(items), what)
}

func omission(shown, all int, what string) string {
	if all <= shown {
		return ""
	}
	return fmt.Sprintf(" Only the first %d of %d %s are drawn.", shown, all, what)
}

// firstFew tells whether a name is among the first that it has been asked about.
type firstFew struct {
	most   int
	places map[string]int
}

func first(most int) firstFew { return firstFew{most, map[string]int{}} }

func (f firstFew) has(name string) bool {
	if _, known := f.places[name]; !known {
		f.places[name] = len(f.places)
	}
	return f.places[name] < f.most
}

func (f firstFew) omission(what string) string { return omission(f.most, len(f.places), what) }

// Column returns a number from each row.
func Column[Row any](rows []Row, value func(Row) float64) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = value(row)
	}
	return values
}
