// Package trial sets up one job with its data and its method, and collects the tables that it gives.
package trial

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"flowtopo/datasets"
	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// Every table ends with a column that says where its data came from.
const (
	OriginColumn = "origin"
	Simulated    = "simulated"
	Recorded     = "recorded"
)

// Trial is a job in progress.
type Trial[M methods.Method] struct {
	Job    runner.Job
	Data   datasets.Data
	Method M

	result runner.Measurement
}

// NewMethod makes the chosen method, which must be an M. Role says what that is, such as "a denoiser".
func NewMethod[M methods.Method](choice runner.Choice, role string) (M, error) {
	var none M
	made, err := builtin.Registry().New(choice.Name, choice.Settings...)
	if err != nil {
		return none, err
	}
	if method, ok := made.(M); ok {
		return method, nil
	}
	var able []string
	for _, plugin := range builtin.Registry().Plugins {
		if _, ok := plugin.New().(M); ok {
			able = append(able, plugin.Name)
		}
	}
	return none, fmt.Errorf("method %s is not %s; these are: %s", choice.Name, role, strings.Join(able, ", "))
}

// Run loads a job's data and method, and returns what measure adds to the trial. A recording that is out of
// reach skips the job.
func Run[M methods.Method](ctx context.Context, job runner.Job, measure func(*Trial[M]) error) (runner.Measurement, error) {
	method, err := NewMethod[M](job.Method, "fit for this experiment")
	if err != nil {
		return runner.Measurement{}, err
	}
	if aware, ok := methods.Method(method).(interface {
		SetJob(seed uint64, repeat, threads int)
	}); ok {
		aware.SetJob(job.Seed, job.Repeat, job.Threads)
	}
	dataset, err := datasets.Registry().New(job.Dataset.Name, job.Dataset.Settings...)
	if err != nil {
		return runner.Measurement{}, err
	}
	data, err := dataset.Load(ctx, datasets.Draw{Seed: job.Seed, Repeat: job.Repeat})
	if errors.Is(err, datasets.ErrUnavailable) {
		return runner.Measurement{Skipped: err.Error()}, nil
	} else if err != nil {
		return runner.Measurement{}, err
	}
	t := &Trial[M]{Job: job, Data: data, Method: method}
	t.result.Warnings = slices.Clone(data.Warnings)
	if job.Featured {
		t.AddPictures(channelsOf(data, job.Dataset))
	}
	if err := measure(t); err != nil {
		return runner.Measurement{}, err
	}
	return t.result, nil
}

// Fetch is [runner.Catalog.Fetch].
func Fetch(ctx context.Context, choice runner.Choice, folder string) (skipped string, err error) {
	dataset, err := datasets.Registry().New(choice.Name, choice.Settings...)
	if err != nil {
		return "", err
	}
	if err = datasets.Fetch(ctx, dataset, folder); errors.Is(err, datasets.ErrUnavailable) {
		return err.Error(), nil
	}
	return "", err
}

// Add records tables, each with the data's origin as its last column.
func (t *Trial[M]) Add(tables ...table.Table) {
	t.result.Tables = append(t.result.Tables, t.withOrigin(tables)...)
}

// AddPictures is Add for the tables that only a job which [Trial.Illustrates] makes.
func (t *Trial[M]) AddPictures(tables ...table.Table) {
	if !t.Job.Featured {
		t.Add(tables...)
		return
	}
	t.result.Pictures = append(t.result.Pictures, t.withOrigin(tables)...)
}

func (t *Trial[M]) withOrigin(tables []table.Table) []table.Table {
	origin := table.Text(Recorded)
	if t.Data.Simulated {
		origin = table.Text(Simulated)
	}
	for i := range tables {
		tables[i].Columns = append(slices.Clip(tables[i].Columns), OriginColumn)
		for r, row := range tables[i].Rows {
			tables[i].Rows[r] = append(row, origin)
		}
	}
	return tables
}

// Returns runs the trial's estimator, and checks that it gave a lag for each sample.
func Returns(ctx context.Context, t *Trial[methods.ReturnTimer]) (methods.Returns, error) {
	returns, err := t.Method.Returns(ctx, t.Data.Observed)
	if samples := t.Data.Observed.Len(); err == nil && len(returns.Lags) != samples {
		err = fmt.Errorf("%s gave %d lags for %d samples", t.Job.Method.Label, len(returns.Lags), samples)
	}
	return returns, err
}

// Warn records a doubt. The runner counts equal warnings, so they should not name the draw.
func (t *Trial[M]) Warn(format string, args ...any) {
	t.result.Warnings = append(t.result.Warnings, fmt.Sprintf(format, args...))
}

// Heed passes on what a method doubts. On simulated data a weak loop is no doubt but a result, which
// the summary of loops counts.
func (t *Trial[M]) Heed(notes methods.Notes) {
	var counted methods.Notes
	if notes.Loop != nil && t.Data.Simulated {
		notes.Loop.Describe(&counted)
	}
	for _, warning := range notes.Warnings {
		if !slices.Contains(counted.Warnings, warning) {
			t.Warn("%s: %s", t.Job.Method.Label, warning)
		}
	}
	if notes.NoLoop != "" {
		t.Warn("%s: no loop found: %s", t.Job.Method.Label, notes.NoLoop)
	}
}

// Setting returns the value of a choice's parameter, or nothing if it has no such parameter.
func Setting(choice runner.Choice, name string) string {
	for _, s := range choice.Settings {
		if s.Name == name {
			return s.Value
		}
	}
	return ""
}
