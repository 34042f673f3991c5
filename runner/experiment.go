// Package runner turns configs into jobs, jobs into tables, and tables into a report. It knows nothing of
// topology: a [Catalog] tells it what can be run.
//
// [Catalog.Plan] checks configs, [Folder.Run] or [Folder.Submit] runs their jobs into a result folder, and
// [Folder.Finish] or [Folder.Merge] writes the tables, figures and report.
package runner

import (
	"context"

	"flowtopo/param"
	"flowtopo/runner/table"
)

// Catalog is everything that a config can name. Datasets and Methods only describe what the experiments can make
// of a [Choice], so that configs can be checked.
type Catalog struct {
	Experiments param.Registry[Experiment]
	Datasets    param.Registry[param.Holder]
	Methods     param.Registry[param.Holder]
	// Conclude judges all the configs of a result folder together.
	Conclude func([]Results) (Conclusion, error)
	// Fetch, if set, downloads what a data set needs. With a folder, it looks there first and leaves a copy there. It
	// returns a reason to skip the jobs if the network is out of reach. It is called before each job.
	Fetch func(ctx context.Context, dataset Choice, folder string) (skipped string, err error)
	// Streams names the experiments whose tables they and Conclude read only through [table.Table.All] or
	// [table.Table.Load]. A merge does not hold the rows of those in memory.
	Streams []string
}

// Experiment is a protocol. Its parameters are a config's options.
type Experiment interface {
	param.Holder
	// Accepts returns an error if the experiment cannot use the method. It is cheap: configs are checked with it.
	Accepts(method Choice) error
	// Measure runs one job. Its tables hold only what was measured; the runner adds the columns that say
	// which job it was.
	Measure(ctx context.Context, job Job) (Measurement, error)
	// Summarize reduces the merged tables of all jobs to summary tables.
	Summarize(results Results) ([]table.Table, error)
	// Figures plans the figures, from the tables alone.
	Figures(results Results) ([]Figure, error)
}

// Job is one method on one draw of one data set.
type Job struct {
	Dataset Choice
	Method  Choice
	Seed    uint64
	Repeat  int // from 0
	// Featured asks for [Measurement.Pictures], and must change nothing else. It is set for one job of each
	// method on each data set: repeat 0, where each axis has the config's own value, or else its first.
	Featured bool
	Threads  int // its share of the CPUs, which must not change the result
}

// Choice is a plug-in with a value for each of its parameters.
type Choice struct {
	Name     string
	Label    string // what tables call it; Name unless the config gives another
	Settings []param.Setting
}

// Measurement is a job's result.
type Measurement struct {
	Tables   []table.Table
	Pictures []table.Table // tables that only a featured job makes, such as every edge of a complex
	Warnings []string      // shown once each, with the number of jobs that gave them
	// Skipped is why the job cannot run here, such as a recording that is out of reach. A skipped job is
	// reported, is not stored, and is no failure.
	Skipped string
}

// Results is all that one config produced.
type Results struct {
	Config     string // the config's name
	Experiment string
	Dataset    Choice   // as the config gives it, before any axis is applied
	Methods    []Choice // likewise
	Axes       []Axis
	Repeats    int
	// Tables holds the jobs' tables merged by name, with the key columns dataset, one per axis, method and
	// repeat in front, and then, once Summarize has run, the summaries.
	Tables []table.Table
}

// Axis is one swept parameter.
type Axis struct {
	Key    string   // as in the config, such as "dataset.snr_db"
	Column string   // the key's last part if that is unambiguous, else the key; empty cells where it does not apply
	Values []string // as the column's cells print, in the config's order
	Log    bool     // given as a logarithmic range
	Pair   int      // shared by the axes that move together; 0 for an axis on its own
}

// Figure is a picture that can be drawn on demand, from any goroutine.
type Figure struct {
	Name    string // the file's name without an extension
	Caption string
	Render  func(format string) ([]byte, error) // format is "svg", "png" or "pdf"
}
