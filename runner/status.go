package runner

import (
	"context"

	"flowtopo/internal/secret"
	"flowtopo/runner/internal/plan"
	"flowtopo/runner/internal/store"
)

// State is where a job stands.
type State string

// The states. A run attempts every job that is not done.
const (
	Done    State = "done"
	Failed  State = "failed"
	Skipped State = "skipped"
	Pending State = "pending"
)

// JobStatus is the state of one job.
type JobStatus struct {
	Config string
	Job    string // such as "chirp, snr_db=20, ellipsoid, repeat 3"
	Key    string // its name in the store
	State  State
	Reason string // why it is not done
}

// Status returns the state of every job of the plans that the folder has recorded.
func (f *Folder) Status(ctx context.Context) ([]JobStatus, error) {
	plans, err := f.plans()
	if err != nil {
		return nil, err
	}
	l, err := f.ledger(ctx)
	if err != nil {
		return nil, err
	}
	defer l.release()
	return l.survey(ctx, tasksOf(plans...)), nil
}

// Preview returns what running a shard of the plan would find. The reason of a pending job says what has changed
// since its config was last run into the folder. It writes nothing.
func (f *Folder) Preview(ctx context.Context, p Plan, shard Shard) ([]JobStatus, error) {
	l, err := f.ledger(ctx)
	if err != nil {
		return nil, err
	}
	defer l.release()
	tasks := shard.within(tasksOf(p.configs...))
	jobs, stale := l.survey(ctx, tasks), f.findStale(l, tasks)
	f.logStale(stale)
	changes := map[*plan.Plan]func(int) string{}
	for _, c := range p.configs {
		earlier, _ := f.plan(c.Name) // without one, every job is new
		changes[c] = c.Changes(earlier)
	}
	for i, t := range tasks {
		switch old, isStale := stale[t]; {
		case jobs[i].State == Done && f.Reuse.Force:
			jobs[i].State, jobs[i].Reason = Pending, "forced"
		case jobs[i].State == Done && l.Job(t.key()).Provisional:
			jobs[i].State, jobs[i].Reason = Pending, "a file changed while it ran"
		case isStale && f.Reuse.KeepStale:
			jobs[i].State, jobs[i].Reason = Done, "kept, although "+old.reason
		case isStale && jobs[i].State == Pending:
			jobs[i].Reason = old.reason
		case jobs[i].State == Pending:
			if change := changes[t.plan](t.job); change != "" {
				jobs[i].Reason = change
			}
		}
	}
	return jobs, nil
}

// ledger tells where the jobs of plans stand, by the store's journal.
type ledger struct{ *store.Journal }

func (f *Folder) ledger(ctx context.Context) (ledger, error) {
	journal, err := f.store.Journal(ctx)
	return ledger{journal}, err
}

// release closes a ledger that has only been read, which cannot fail.
func (l ledger) release() { _ = l.Close() }

// serves reports whether the store has all that a job must give under a key.
func (l ledger) serves(key string, t task) bool {
	job := l.Job(key)
	return job.Finished && (job.Pictures || !t.plan.Featured(t.job))
}

func (l ledger) state(t task) State {
	switch job := l.Job(t.key()); {
	case l.serves(t.key(), t):
		return Done
	case job.Attempt == store.Skipped:
		return Skipped
	case job.Attempt == store.Failed || job.Attempt == store.Died && job.Deaths >= deathsToFail:
		return Failed
	}
	return Pending
}

func (l ledger) status(ctx context.Context, t task) JobStatus {
	status := JobStatus{Config: t.plan.Name, Job: t.plan.Describe(t.job), Key: t.key(), State: l.state(t)}
	switch job := l.Job(t.key()); {
	case status.State == Done:
	case job.Attempt == store.Skipped || job.Attempt == store.Failed:
		reason, err := l.Reason(ctx, t.key())
		if status.Reason = secret.Hide(reason); err != nil { // a store of version 1 kept passwords
			status.Reason = err.Error()
		}
	case status.State == Failed:
		status.Reason = deathReason(job.Deaths)
	case job.Running:
		status.Reason = "running"
	case job.Damaged:
		status.Reason = "its stored result is damaged"
	case job.Attempt == store.Died:
		status.Reason = "it was in flight when its process was killed"
	case job.Attempt == store.Started:
		status.Reason = "interrupted"
	default:
		status.Reason = "not run yet"
	}
	return status
}

func (l ledger) survey(ctx context.Context, tasks []task) []JobStatus {
	jobs := make([]JobStatus, len(tasks))
	for i, t := range tasks {
		jobs[i] = l.status(ctx, t)
	}
	return jobs
}

func (l ledger) count(p *plan.Plan) map[State]int {
	counts := map[State]int{}
	for job := range p.Keys {
		counts[l.state(task{p, job})]++
	}
	return counts
}

// Count counts jobs by their states.
func Count(jobs []JobStatus) map[State]int {
	counts := map[State]int{}
	for _, job := range jobs {
		counts[job.State]++
	}
	return counts
}
