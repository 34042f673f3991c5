package runner

import (
	"context"
	"maps"
	"slices"

	"flowtopo/runner/internal/plan"
)

// Overview says whether a folder's results are finished and current.
type Overview struct {
	Complete bool           `json:"complete"` // every job of every config is done
	Configs  []ConfigStatus `json:"configs"`
	Slurm    []SlurmJob     `json:"slurm"`
}

// ConfigStatus is where one config stands.
type ConfigStatus struct {
	Name     string `json:"name"`
	Complete bool   `json:"complete"`
	Jobs     int    `json:"jobs"`
	Done     int    `json:"done"`
	Failed   int    `json:"failed"`
	Skipped  int    `json:"skipped"`
	Pending  int    `json:"pending"`
	Running  int    `json:"running"` // of the pending jobs, as far as this host can see
	Kept     int    `json:"kept"`    // of the done jobs, those that were kept although stale
	// Merged says that the tables and the report show the jobs as they are now.
	Merged bool `json:"merged"`
	// Stale says what has changed since the jobs were planned, so that a run would not take all results as they are.
	Stale []string `json:"stale"`
}

// Overview goes by the recorded plans. It also looks at the input files, and asks Slurm about submissions.
func (f *Folder) Overview(ctx context.Context) (Overview, error) {
	plans, err := f.plans()
	if err != nil {
		return Overview{}, err
	}
	l, err := f.ledger(ctx)
	if err != nil {
		return Overview{}, err
	}
	defer l.release()
	o, merged := Overview{Complete: true, Slurm: f.slurmJobs(ctx)}, f.readManifest()
	for _, p := range plans {
		counts := l.count(p)
		c := ConfigStatus{
			Name: p.Name, Complete: counts[Done] == len(p.Keys), Jobs: len(p.Keys),
			Done: counts[Done], Failed: counts[Failed], Skipped: counts[Skipped], Pending: counts[Pending],
			Merged: merged.shows(p, counts), Stale: outdated(ctx, p),
		}
		for _, key := range p.Keys {
			if job := l.Job(key); job.Running && !job.Finished {
				c.Running++
			} else if job.Kept {
				c.Kept++
			}
		}
		o.Complete, o.Configs = o.Complete && c.Complete, append(o.Configs, c)
	}
	return o, ctx.Err()
}

func outdated(ctx context.Context, p *plan.Plan) []string {
	reasons := []string{}
	if program, err := thisProgram(); err == nil && !program.SameCode(p.Program) {
		reasons = append(reasons, plan.ProgramChanged)
	}
	return append(reasons, p.Outdated(ctx)...)
}

// shows reports whether the last merge was of this plan, with its jobs in these states.
func (m manifest) shows(p *plan.Plan, counts map[State]int) bool {
	return slices.ContainsFunc(m.Configs, func(c configManifest) bool {
		return c.Name == p.Name && c.ConfigSHA256 == p.ConfigHash() && c.Program.SameCode(p.Program) &&
			maps.Equal(c.States, counts) &&
			slices.EqualFunc(c.Inputs, p.Inputs, func(a manifestInput, b plan.Input) bool { return a.SHA256 == b.SHA256 })
	})
}
