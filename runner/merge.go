package runner

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"flowtopo/internal/atomicfile"
	"flowtopo/runner/internal/config"
	"flowtopo/runner/internal/plan"
)

// IncompleteError lists the jobs that keep a folder from being merged.
type IncompleteError struct {
	Missing []JobStatus // failed or pending
	Jobs    int
}

func (e *IncompleteError) Error() string {
	return fmt.Sprintf("incomplete: %d of %d jobs have no result", len(e.Missing), e.Jobs)
}

// CheckComplete returns an [IncompleteError] if a job of the plan has failed or is pending.
func (f *Folder) CheckComplete(ctx context.Context, p Plan) error {
	jobs, err := f.survey(ctx, tasksOf(p.configs...))
	if err != nil {
		return err
	}
	return checkComplete(jobs)
}

func checkComplete(jobs []JobStatus) error {
	missing := slices.DeleteFunc(slices.Clone(jobs), func(job JobStatus) bool { return job.State == Done || job.State == Skipped })
	if len(missing) == 0 {
		return nil
	}
	return &IncompleteError{Missing: missing, Jobs: len(jobs)}
}

// Merge makes the tables, figures and reports of all the folder's configs from their stored results. It goes by
// the recorded plans, and runs no job. If a job has failed or is pending, it writes nothing and returns an
// [IncompleteError], unless allowIncomplete is set; the reports and the manifest then say what is missing.
func (f *Folder) Merge(ctx context.Context, allowIncomplete bool) (Conclusion, error) {
	plans, err := f.plans()
	if err != nil {
		return Conclusion{}, err
	}
	all, err := f.collectAll(ctx, plans)
	if err != nil {
		return Conclusion{}, err
	}
	var jobs []JobStatus
	for _, c := range all {
		jobs = append(jobs, c.jobs...)
	}
	if err := checkComplete(jobs); err != nil && !allowIncomplete {
		return Conclusion{}, err
	}
	return f.write(ctx, all, func(collected) role { return own })
}

// Finish is the merge that follows [Folder.Run]. It leaves the failed jobs out of the tables, and leaves the files
// of other configs alone while they have pending jobs, which another process may be working on.
func (f *Folder) Finish(ctx context.Context, p Plan) (Conclusion, error) {
	roleOf := func(c collected) role {
		if slices.ContainsFunc(p.configs, c.plan.Same) {
			return own
		} else if Count(c.jobs)[Pending] > 0 {
			return unsettled
		}
		return other
	}
	for {
		plans, planErr := f.plans()
		all, err := f.collectAll(ctx, plans)
		if err != nil {
			return Conclusion{}, err
		}
		conclusion, err := f.write(ctx, all, roleOf)
		if err != nil || !f.isOvertaken(all) {
			return conclusion, cmp.Or(err, planErr, f.checkRecorded(p, plans))
		}
	}
}

func (f *Folder) checkRecorded(p Plan, recorded []*plan.Plan) error {
	for _, c := range p.configs {
		if !slices.ContainsFunc(recorded, c.Same) {
			return fmt.Errorf("another run has put its own config %s in %s meanwhile, so the tables are not this one's; "+
				"its jobs are stored, and running it again makes them", c.Name, f.dir)
		}
	}
	return nil
}

// isOvertaken reports whether another process has finished a config since all was collected. Its report may
// have been written first, and replaced by an older state.
func (f *Folder) isOvertaken(all []collected) bool {
	plans, _ := f.plans() // Finish reports a damaged one
	return slices.ContainsFunc(plans, func(p *plan.Plan) bool {
		written := slices.ContainsFunc(all, func(c collected) bool {
			return c.plan.Same(p) && Count(c.jobs)[Pending] == 0
		})
		return !written && f.isSettled(p)
	})
}

func (f *Folder) collectAll(ctx context.Context, plans []*plan.Plan) (all []collected, err error) {
	all = make([]collected, len(plans))
	for i, p := range plans {
		if all[i], err = f.collect(ctx, p); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// role is what a merge does with a config.
type role int

const (
	own       role = iota // write it, and log its warnings
	other                 // write it
	unsettled             // only name it in the report
)

// write goes on after an experiment's error, so that one config cannot cost the others their report.
func (f *Folder) write(ctx context.Context, all []collected, roleOf func(collected) role) (Conclusion, error) {
	earlier := f.readManifest()
	current := newManifest()
	var outcomes []outcome
	var analysisErr error
	for _, c := range all {
		o, role := c.outcome(), roleOf(c)
		f.logNotices(o, role)
		files := earlier.files(c.plan.Name)
		if role != unsettled {
			if err := f.analyse(c, &o); err != nil && o.Missing == nil {
				analysisErr = cmp.Or(analysisErr, fmt.Errorf("%s: %w", c.plan.Name, err))
			} else if err != nil {
				f.logf("warning: %s: too few jobs are done for all summaries and figures: %v", c.plan.Name, err)
			}
			if err := f.writeConfig(c.plan, o, files); err != nil {
				return Conclusion{}, err
			}
			files = o.files()
		}
		outcomes = append(outcomes, o)
		current.add(c, o, files)
	}
	if err := f.writeManifest(current); err != nil {
		return Conclusion{}, err
	}
	conclusion, err := publish(ctx, f.dir, f.catalog, outcomes)
	return conclusion, cmp.Or(analysisErr, err)
}

func (f *Folder) logNotices(o outcome, role role) {
	const shown = 10
	name := o.Results.Config
	if o.Missing != nil {
		f.logf("warning: %s is incomplete: %d of %d jobs have no result", name, len(o.Missing), o.Jobs)
	}
	if role != own {
		return
	}
	for _, warning := range o.Warnings[:min(shown, len(o.Warnings))] {
		f.logf("warning: %s: %s", name, warning)
	}
	if len(o.Warnings) > shown {
		f.logf("warning: %s: %d more warnings are in %s", name, len(o.Warnings)-shown, manifestFile)
	}
}

// analyse adds tables, summaries and figures to o, as far as it gets.
func (f *Folder) analyse(c collected, o *outcome) (err error) {
	defer recoverInto(&err)
	if o.Results.Tables, err = c.tables(o.Results.Axes); err != nil || o.Results.Tables == nil {
		return err
	}
	options := c.plan.Config.Experiment
	experiment, err := f.catalog.Experiments.New(options.Name)
	if err != nil {
		return err
	}
	for _, p := range experiment.Params() { // the plan may be an older program's, with other options
		if value, found := options.Lookup(p.Name); found {
			if err := p.Set(value); err != nil {
				return err
			}
		}
	}
	summaries, err := experiment.Summarize(o.Results)
	if err != nil {
		return fmt.Errorf("cannot summarize: %w", err)
	}
	o.Results.Tables = append(o.Results.Tables, summaries...)
	if o.Figures, err = experiment.Figures(o.Results); err != nil {
		return fmt.Errorf("cannot plan the figures: %w", err)
	}
	return nil
}

// writeConfig writes a config's tables, and removes those of its earlier files that it no longer has.
func (f *Folder) writeConfig(p *plan.Plan, o outcome, earlier []string) error {
	if err := f.writeResolved(p); err != nil {
		return err
	}
	tables := filepath.Join(f.dir, p.Name, "tables")
	if err := os.MkdirAll(tables, 0o777); err != nil {
		return err
	}
	for _, t := range o.Results.Tables {
		if !config.IsName(t.Name) {
			return fmt.Errorf("%s: %q cannot be the name of a table's file", p.Name, t.Name)
		}
		if err := atomicfile.Write(filepath.Join(tables, t.Name+".csv"), t.WriteCSV); err != nil {
			return err
		}
	}
	return removeObsolete(filepath.Join(f.dir, p.Name), earlier, o.files())
}
