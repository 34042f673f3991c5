package runner

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"flowtopo/runner/internal/plan"
	"flowtopo/runner/internal/slurm"
	"flowtopo/runner/internal/store"
)

// statusPatience keeps a status from hanging while Slurm's controller is down.
const statusPatience = 20 * time.Second

// SlurmJob is a task of a submission's array, or its merge.
type SlurmJob struct {
	ID         string `json:"id"`   // as squeue shows it, such as 812_3
	Role       string `json:"role"` // "shard" or "merge"
	Submission string `json:"submission"`
	// State is Slurm's, such as PENDING. It is ENDED once Slurm has forgotten the job, and UNKNOWN if it cannot be asked.
	State  string `json:"state"`
	Reason string `json:"reason,omitempty"`
}

// receipt is what sbatch answered to a submission.
type receipt struct {
	Array  slurm.Job `json:"array"` // without an id if there are no shards
	Merge  slurm.Job `json:"merge"`
	Shards int       `json:"shards"`
	Single bool      `json:"single,omitempty"` // the cluster has no arrays, so the one shard is a plain job
}

// sent is a submission, with what Slurm says of it now.
type sent struct {
	id string
	receipt
	untracked   bool   // it has no receipt, as in a store of version 1
	mergeStatus string // the merge's exit status, once it has one
	tasks       []slurm.Task
	err         error // why Slurm could not be asked
}

// submissions returns the folder's submissions, the oldest first. Slurm is asked about the last, and about those whose
// merge has not ended.
func (f *Folder) submissions(ctx context.Context) []*sent {
	entries, _ := os.ReadDir(f.store.Path(submissionsFolder)) // there may be none
	var all []*sent
	open := map[string][]*sent{} // by cluster
	for i, entry := range entries {
		s := &sent{id: entry.Name()}
		var err error
		s.receipt, err = store.Get[receipt](f.store, submissionFolder(s.id)+"/receipt")
		s.untracked = err != nil
		status, _ := os.ReadFile(f.store.Path(submissionFolder(s.id) + "/" + mergeStatusFile))
		s.mergeStatus, all = strings.TrimSpace(string(status)), append(all, s)
		if jobs := s.jobs(); jobs != nil && (s.mergeStatus == "" || i == len(entries)-1) {
			open[jobs[0].Cluster] = append(open[jobs[0].Cluster], s)
		}
	}
	for _, group := range open {
		var jobs []slurm.Job
		for _, s := range group {
			jobs = append(jobs, s.jobs()...)
		}
		tasks, err := slurm.Tasks(ctx, jobs...)
		for _, s := range group {
			s.tasks = slices.DeleteFunc(slices.Clone(tasks), func(t slurm.Task) bool { return !s.owns(t) })
			if s.mergeStatus == "" {
				s.err = err
			}
		}
	}
	return all
}

func (r receipt) jobs() (jobs []slurm.Job) {
	for _, job := range []slurm.Job{r.Array, r.Merge} {
		if job.ID != "" {
			jobs = append(jobs, job)
		}
	}
	return jobs
}

// owns looks at the script too, where Slurm has its path: ids come round again, and a folder can move to another cluster.
func (s *sent) owns(t slurm.Task) bool {
	return (t.Job == s.Array.ID || t.Job == s.Merge.ID) &&
		(strings.Contains(t.Script, s.id) || !strings.Contains(t.Script, "/"))
}

func (s *sent) task(job slurm.Job, index int) (slurm.Task, bool) {
	i := slices.IndexFunc(s.tasks, func(t slurm.Task) bool { return t.Job == job.ID && t.Index == index })
	if i < 0 {
		return slurm.Task{}, false
	}
	return s.tasks[i], true
}

func (s *sent) isActive(job slurm.Job, index int) bool {
	t, known := s.task(job, index)
	return known && t.Active()
}

// mayBeActive reports whether a job of the submission can still run, for all that is known.
func (s *sent) mayBeActive() bool {
	return s.err != nil || slices.ContainsFunc(s.tasks, slurm.Task.Active) || s.untracked && s.mergeStatus == ""
}

// slurmJobs lists the jobs of the last submission, and of any other that has not ended.
func (f *Folder) slurmJobs(ctx context.Context) []SlurmJob {
	ctx, cancel := context.WithTimeout(ctx, statusPatience)
	defer cancel()
	jobs, all := []SlurmJob{}, f.submissions(ctx)
	for i, s := range all {
		if i < len(all)-1 && !s.mayBeActive() {
			continue
		}
		for index := range s.Shards {
			job := s.describe("shard", s.Array, index)
			if !s.Single {
				job.ID += "_" + strconv.Itoa(index)
			}
			jobs = append(jobs, job)
		}
		if s.Merge.ID != "" {
			jobs = append(jobs, s.describe("merge", s.Merge, 0))
		}
	}
	return jobs
}

func (s *sent) describe(role string, job slurm.Job, index int) SlurmJob {
	described := SlurmJob{ID: job.ID, Role: role, Submission: s.id, State: "ENDED"}
	switch t, known := s.task(job, index); {
	case known:
		described.State, described.Reason = t.State, t.Reason
	case s.err != nil:
		described.State, described.Reason = "UNKNOWN", s.err.Error()
	case role == "merge" && s.mergeStatus == "0":
		described.State = "COMPLETED"
	case role == "merge" && s.mergeStatus != "":
		described.State = "FAILED"
	}
	return described
}

// backlog is what earlier submissions are still to do.
type backlog struct {
	arrays    map[string]slurm.Job // by the key of a job whose shard has not ended
	last      *sent                // the latest that is active, or nil
	lastPlans []*plan.Plan
}

func (f *Folder) backlog(ctx context.Context) (backlog, error) {
	b := backlog{arrays: map[string]slurm.Job{}}
	for _, s := range f.submissions(ctx) {
		if s.err != nil {
			return b, fmt.Errorf("cannot tell whether the submission %s is still queued, so nothing is submitted: %w", s.id, s.err)
		} else if !slices.ContainsFunc(s.tasks, slurm.Task.Active) {
			continue
		}
		submission, err := f.frozen(s.id)
		if err != nil {
			return b, err
		}
		b.last, b.lastPlans = s, submission.Plans
		active := make([]bool, max(1, s.Shards))
		for shard := range s.Shards {
			active[shard] = s.isActive(s.Array, shard)
		}
		tasks := submission.tasks()
		for i, shard := range deal(tasks, len(active)) {
			if active[shard] {
				b.arrays[tasks[i].key()] = s.Array
			}
		}
	}
	return b, nil
}

// mergeOf returns the submission whose merge is still to write the report of this very plan, or nil.
func (b backlog) mergeOf(p Plan) *sent {
	if b.last != nil && b.last.isActive(b.last.Merge, 0) && slices.EqualFunc(b.lastPlans, p.configs, (*plan.Plan).Same) {
		return b.last
	}
	return nil
}
