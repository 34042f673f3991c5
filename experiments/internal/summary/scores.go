package summary

import (
	"math"
	"slices"

	"flowtopo/experiments/internal/trial"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// scores is one number from each job: the mean of a column over the job's rows, such as its channels.
type scores struct {
	results    runner.Results
	recordings []string // a data set, with the file where an axis gives that
	settings   []*setting
}

// setting is a method with a value on each axis but those that choose the file.
type setting struct {
	point  []table.Cell
	method string
	origin string
	jobs   []score
}

type score struct {
	recording, repeat int32
	value             float64 // NaN if it is undefined
}

func scoresOf(results runner.Results, draws table.Table, name string) (scores, error) {
	width := KeyWidth(results)
	column, err := table.Table{Name: draws.Name, Columns: draws.Columns[width:]}.Column(name)
	if err != nil {
		return scores{}, err
	}
	s, recordings, settings := scores{results: results}, map[string]int{}, map[string]*setting{}
	for key, rows := range ByJob(results, draws) {
		point := slices.Clone(rows[0][1 : width-2])
		recording := key.Dataset
		for a, axis := range results.Axes {
			if choosesFile(results, axis) {
				if point[a] = (table.Cell{}); SweepsFiles(axis) && key.Point[a] != "" {
					recording += " " + key.Point[a]
				}
			}
		}
		if _, known := recordings[recording]; !known {
			recordings[recording], s.recordings = len(s.recordings), append(s.recordings, recording)
		}
		id, origin := joined(append(Texts(point), key.Method)...), rows[0][len(draws.Columns)-1].String()
		if settings[id] == nil {
			settings[id] = &setting{point: point, method: key.Method, origin: origin}
			s.settings = append(s.settings, settings[id])
		}
		if settings[id].origin != origin {
			settings[id].origin = trial.Simulated + " and " + trial.Recorded
		}
		value := MeanOf(rows, func(row []table.Cell) float64 { return row[width+column].Float() })
		settings[id].jobs = append(settings[id].jobs, score{int32(recordings[recording]), int32(key.Repeat), value})
	}
	return s, nil
}

func (s score) isDefined() bool { return !math.IsNaN(s.value) }

// meansBy returns the mean of each unit's defined scores, and how many scores those are in all.
func meansBy(jobs []score, unit func(score) int32) (means []float64, count int) {
	jobs = Filtered(jobs, score.isDefined)
	for _, group := range GroupBy(jobs, unit) {
		means = append(means, MeanOf(group, func(s score) float64 { return s.value }))
	}
	return means, len(jobs)
}

func byRecording(s score) int32 { return s.recording }
func byDraw(s score) int32      { return s.repeat }

// The table across data sets, and what stands in its column of data sets.
const (
	AcrossTable = "across"
	AllDatasets = "all"
)

// across gives each recording one vote, however many channels and draws it has.
func across(columns []string, all []scores) table.Table {
	t := table.Table{
		Name: AcrossTable, Summary: true, Keys: len(all[0].results.Axes) + 2,
		Columns: slices.Concat([]string{"dataset"}, axisColumns(all[0].results), []string{"method", "datasets"}),
		Caption: "Across the data sets: the mean of their own means over draws and channels, with its 95% interval, and " +
			"the least and greatest of them. Datasets counts those that have a result.",
	}
	for _, name := range columns {
		t.Columns = append(t.Columns, name, name+LowEnding, name+HighEnding, name+"_min", name+"_max")
	}
	t.Columns = append(t.Columns, trial.OriginColumn)
	t.Stream = func(yield func([]table.Cell) bool) {
		for i, s := range all[0].settings {
			row := slices.Concat([]table.Cell{table.Text(AllDatasets)}, s.point,
				[]table.Cell{table.Text(s.method), table.Number(float64(len(GroupBy(s.jobs, byRecording))))})
			for _, column := range all {
				means, _ := meansBy(column.settings[i].jobs, byRecording)
				e, least, most := Mean(means), math.NaN(), math.NaN()
				if means != nil {
					least, most = slices.Min(means), slices.Max(means)
				}
				row = append(row, numbers(e.Mean, e.Low, e.High, least, most)...)
			}
			if !yield(append(row, table.Text(s.origin))) {
				return
			}
		}
	}
	return t
}

func numbers(values ...float64) []table.Cell {
	cells := make([]table.Cell, len(values))
	for i, v := range values {
		cells[i] = table.Number(v)
	}
	return cells
}
