package runner

import (
	"fmt"
	"slices"

	"flowtopo/internal/crash"
	"flowtopo/runner/internal/plan"
	"flowtopo/runner/internal/report"
)

// outcome is what a merge makes of one config.
type outcome struct {
	report.Config // whose exhibits analyse fills in
	results       Results
}

// outcome describes the config and its jobs, without any tables yet.
func (c *collected) outcome() outcome {
	p := c.plan
	o := outcome{
		Config: report.Config{
			Name: p.Name, Experiment: p.Config.Experiment.Name, Dataset: p.Config.Datasets[0].Label, Datasets: len(p.Config.Datasets),
			Resolved: p.Resolved, Hash: p.ConfigHash(), Version: p.Program.Version,
			Seed: p.Config.Seed, Repeats: p.Config.Repeats, Jobs: len(p.Keys),
		},
		results: Results{
			Config: p.Name, Experiment: p.Config.Experiment.Name, Dataset: Choice(p.Config.Datasets[0]),
			Axes: c.axes(), Repeats: p.Config.Repeats,
		},
	}
	for _, method := range p.Config.Methods {
		o.results.Methods = append(o.results.Methods, Choice(method))
	}
	for _, input := range p.Inputs {
		o.Inputs = append(o.Inputs, report.Input{Path: input.Name(), SHA256: input.SHA256})
	}
	for _, job := range c.absent {
		if absence := (report.Absence{Job: job.Job, Reason: job.Reason}); job.State == Skipped {
			o.Skipped = append(o.Skipped, absence)
		} else {
			o.Missing = append(o.Missing, absence)
		}
	}
	for _, text := range c.warnings {
		if c.warned[text] < o.Jobs {
			text = fmt.Sprintf("%s (%d of %d jobs)", text, c.warned[text], o.Jobs)
		}
		o.Warnings = append(o.Warnings, text)
	}
	return o
}

// analyse adds tables, summaries and figures to o, as far as it gets.
func (f *Folder) analyse(c *collected, o *outcome) (err error) {
	var figures []Figure
	defer func() { o.Exhibits = exhibits(o.Name, figures, o.results.Tables) }()
	defer crash.Recover(&err)
	if c.mismatch != nil || c.parts == nil {
		return c.mismatch
	}
	if o.results.Tables = c.tables(o.results.Axes); !slices.Contains(f.catalog.Streams, o.Experiment) {
		for i, t := range o.results.Tables {
			o.results.Tables[i] = t.Load()
		}
	}
	experiment, err := f.experimentOf(c.plan)
	if err != nil {
		return err
	}
	summaries, err := experiment.Summarize(o.results)
	if err != nil {
		return fmt.Errorf("cannot summarize: %w", err)
	}
	o.results.Tables = slices.Concat(o.results.Tables, summaries, filesTable(c.plan))
	if figures, err = experiment.Figures(o.results); err != nil {
		return fmt.Errorf("cannot plan the figures: %w", err)
	}
	return nil
}

// experimentOf sets only the options that both sides know: the plan may be an older program's.
func (f *Folder) experimentOf(p *plan.Plan) (Experiment, error) {
	experiment, err := f.catalog.Experiments.New(p.Config.Experiment.Name)
	if err != nil {
		return nil, err
	}
	for _, option := range experiment.Params() {
		if value, found := p.Config.Experiment.Lookup(option.Name); found {
			if err := option.Set(value); err != nil {
				return nil, err
			}
		}
	}
	return experiment, nil
}
