package runner

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"flowtopo/internal/atomicfile"
	"flowtopo/runner/internal/slurm"
	"flowtopo/runner/internal/store"
)

const mergeStatusFile = "merge.status"

// SubmitOptions says how a plan is sent to Slurm.
type SubmitOptions struct {
	Shards int      // the most array tasks; there are fewer if the jobs or the cluster's limit are
	AtOnce int      // the most tasks that run at once, or 0 for no limit
	Sbatch []string // further options, for the array and for the merge
	// Worker is the arguments that make this program work on a submission. They are followed by the result
	// folder, the id for [Folder.Submitted], and a shard as I/N. Without a shard the program must merge.
	Worker []string
}

// Check refuses options that a submission cannot work with.
func (o SubmitOptions) Check() error {
	if o.Shards < 1 {
		return fmt.Errorf("%d shards are too few: at least 1 is needed", o.Shards)
	}
	if o.AtOnce < 0 {
		return fmt.Errorf("%d shards cannot run at once", o.AtOnce)
	}
	return slurm.CheckOptions(o.Sbatch)
}

// Submission is what was sent to Slurm.
type Submission struct {
	Jobs, Missing int // Missing counts the jobs that were sent now
	Queued        int // jobs that an earlier submission is still to run
	Failed        int // jobs that cannot run, such as those whose download was refused
	Shards        int
	// MergeID is empty if no job is missing or queued. If none is missing, the ids and logs may be an earlier submission's.
	ArrayID, MergeID string
	Logs             string // the folder of the scripts and their output

	jobs  []slurm.Job // all that the merge waits for, and the merge
	tasks []task      // all that those jobs run
}

// Submit records the plan, downloads its data, freezes both and the program in the folder, and queues a job array for
// the jobs that have no result and are not queued already, with a merge that follows it however it ends.
func (f *Folder) Submit(ctx context.Context, p Plan, options SubmitOptions) (Submission, error) {
	if err := cmp.Or(options.Check(), p.checkStorable(), slurm.Installed()); err != nil {
		return Submission{}, err
	}
	if err := f.record(p); err != nil {
		return Submission{}, err
	}
	unlock, err := f.lockSubmissions(ctx)
	if err != nil {
		return Submission{}, err
	}
	defer unlock()
	earlier, err := f.backlog(ctx)
	if err != nil {
		return Submission{}, err
	}
	l, err := f.ledger(ctx)
	if err != nil {
		return Submission{}, err
	}
	s, missing, err := f.choose(p.newScope().In(ctx), l, tasksOf(p.configs...), earlier)
	if err = cmp.Or(err, l.Close()); err != nil || s.Missing+s.Queued == 0 {
		return s, err
	}
	if last := earlier.mergeOf(p); s.Missing == 0 && last != nil {
		s.ArrayID, s.MergeID, s.jobs = s.jobs[0].ID, last.Merge.ID, append(s.jobs, last.Merge)
		s.Logs, err = filepath.Abs(f.store.Path(submissionFolder(last.id)))
		return s, err
	}
	id, worker, err := f.prepare(ctx, &s, frozen{p.configs, missing}, options.Worker)
	if err != nil {
		return Submission{}, err
	}
	err = f.queue(ctx, &s, id, worker, options)
	return s, err
}

func (p Plan) checkStorable() error {
	for _, c := range p.configs {
		if c.Secret != "" {
			return fmt.Errorf("%s: %s holds a password, which a submission would have to store: "+
				"let the command read it from the environment", c.Name, c.Secret)
		}
	}
	return nil
}

// lockSubmissions makes two submissions at the same moment take turns, so that the second sees the first.
func (f *Folder) lockSubmissions(ctx context.Context) (unlock func(), err error) {
	for logged := false; err == nil; err, logged = sleep(ctx, firstPause), true {
		if unlock, taken := f.store.TryLock("submit"); !taken {
			return unlock, nil
		} else if !logged {
			f.logf("note: waiting for another submit or prune in this folder")
		}
	}
	return nil, err
}

// choose returns the positions of the tasks to send, which from now on are pending again.
func (f *Folder) choose(
	ctx context.Context, l ledger, all []task, earlier backlog,
) (s Submission, missing []int, err error) {
	s.Jobs = len(all)
	queued := map[task]bool{}
	for _, t := range all { // a shard does not come back to a job that it has tried
		if array, found := earlier.arrays[t.key()]; found && (l.state(t) == Pending || l.Job(t.key()).Attempt == store.Died) {
			if queued[t] = true; !slices.Contains(s.jobs, array) {
				s.jobs = append(s.jobs, array)
			}
		}
	}
	if err := f.settleReuse(ctx, l, all); err != nil {
		return s, nil, err
	}
	told := f.newTally(0)
	for i, t := range all {
		if l.state(t) == Done {
			continue
		}
		if queued[t] {
			s.Queued, s.tasks = s.Queued+1, append(s.tasks, t)
			continue
		}
		if send, err := f.admit(ctx, l, t, told); err != nil {
			return s, nil, err
		} else if send {
			s.tasks, missing = append(s.tasks, t), append(missing, i)
		}
	}
	s.Missing, s.Failed = len(missing), told.counts.Failed
	return s, missing, nil
}

// admit downloads a job's data, as the nodes may be offline, and reports whether the job is worth sending.
func (f *Folder) admit(ctx context.Context, l ledger, t task, told *tally) (bool, error) {
	job := l.Job(t.key())
	if job.Deaths >= deathsToGiveUp {
		told.countAbsent(t, Failed, deathReason(job.Deaths))
		return false, nil
	}
	fetched := f.fetch(ctx, t, true)
	switch skipped := t.plan.Publish(t.job, fetched.Skipped); {
	case ctx.Err() != nil:
		return false, ctx.Err()
	case fetched.Failed != "":
		reason := t.plan.Publish(t.job, fetched.Failed)
		told.countAbsent(t, Failed, reason)
		return false, l.Note(t.key(), store.Failed, job.Deaths, reason)
	case skipped != "" && f.Strict:
		return false, fmt.Errorf("nothing is submitted, as the results could be incomplete: %s", skipped)
	case skipped != "":
		if told.logged[skipped]++; told.logged[skipped] == 1 {
			f.logf("warning: the nodes will try the download themselves, and skip its jobs if they are offline too: %s", skipped)
		}
	}
	if l.state(t) == Pending {
		return true, nil
	}
	return true, l.Note(t.key(), store.Queued, job.Deaths, "")
}

// prepare freezes the submission, and returns the command that works on it as a line for the shell.
func (f *Folder) prepare(
	ctx context.Context, s *Submission, submission frozen, args []string,
) (id, worker string, err error) {
	program, err := f.freezeProgram(ctx, submission.Plans[0].Program)
	if err != nil {
		return "", "", err
	}
	if id, err = f.freeze(submission); err != nil {
		return "", "", err
	}
	dir := f.dir
	s.Logs = f.store.Path(submissionFolder(id))
	for _, path := range []*string{&program, &dir, &s.Logs} { // the user may give sbatch another working folder
		if *path, err = filepath.Abs(*path); err != nil {
			return "", "", err
		}
	}
	return id, slurm.Quote(slices.Concat([]string{program}, args, []string{dir, id})...), nil
}

func (f *Folder) queue(ctx context.Context, s *Submission, id, worker string, options SubmitOptions) (err error) {
	var r receipt
	if s.Missing > 0 {
		arrayOptions := f.chooseShards(ctx, s, options)
		r.Shards, r.Single = s.Shards, arrayOptions == nil
		r.Array, err = s.sbatch(ctx, "shard", slices.Concat(options.Sbatch, arrayOptions),
			fmt.Sprintf(`exec %s "$((${SLURM_ARRAY_TASK_ID:-0} + 1))/%d"`, worker, s.Shards))
		if err != nil {
			return cmp.Or(err, os.RemoveAll(s.Logs))
		}
		s.jobs = append(s.jobs, r.Array)
		if err := store.Put(f.store, submissionFolder(id)+"/receipt", r); err != nil {
			return fmt.Errorf("the shards are queued as job %s, but no merge is: %w", r.Array.ID, err)
		}
	}
	// With afterok, one failed or cancelled task would leave the merge in the queue for ever.
	last, dependency := s.jobs[len(s.jobs)-1], "--dependency=afterany"
	for _, array := range s.jobs {
		if array.Cluster == last.Cluster {
			dependency += ":" + array.ID
		}
	}
	s.ArrayID = last.ID
	mergeOptions := slices.Concat(slurm.WithoutHold(options.Sbatch), last.ClusterOptions(), []string{dependency})
	r.Merge, err = s.sbatch(ctx, "merge", mergeOptions, fmt.Sprintf(
		"%s\nstatus=$?\necho $status >%s\nexit $status", worker, slurm.Quote(filepath.Join(s.Logs, mergeStatusFile))))
	if err != nil {
		return fmt.Errorf("the shards are queued as job %s, but no merge is; submit again, or merge after them: %w", last.ID, err)
	}
	s.MergeID, s.jobs = r.Merge.ID, append(s.jobs, r.Merge)
	return store.Put(f.store, submissionFolder(id)+"/receipt", r)
}

// chooseShards sets the number of shards, and returns the options that make an array of them.
func (f *Folder) chooseShards(ctx context.Context, s *Submission, options SubmitOptions) []string {
	limit, err := slurm.ArrayLimit(ctx)
	if err != nil {
		limit = slurm.DefaultArrayLimit
		f.logf("warning: taking MaxArraySize to be %d: %v", limit, err)
	}
	if s.Shards = min(options.Shards, s.Missing); s.Shards > limit {
		s.Shards = max(1, limit)
		f.logf("note: this cluster's MaxArraySize or max_array_tasks allows %d tasks, so the shards are fewer and larger", limit)
	}
	if limit == 0 {
		return nil
	}
	array := fmt.Sprintf("--array=0-%d", s.Shards-1)
	if options.AtOnce > 0 {
		array += fmt.Sprintf("%%%d", options.AtOnce)
	}
	return []string{array}
}

// sbatch writes a script and queues it.
func (s *Submission) sbatch(ctx context.Context, name string, options []string, body string) (slurm.Job, error) {
	output, usable := slurm.OutputOption(s.Logs, name+"-%j.log")
	if !usable {
		output = "--output=" + os.DevNull
		body = fmt.Sprintf("exec >%s\"$SLURM_JOB_ID.log\" 2>&1\n%s", slurm.Quote(filepath.Join(s.Logs, name+"-")), body)
	}
	script := filepath.Join(s.Logs, name+".sh")
	if err := atomicfile.WriteBytes(script, []byte("#!/bin/sh\n"+body+"\n")); err != nil {
		return slurm.Job{}, err
	}
	return slurm.Submit(ctx, append([]string{"--job-name=flowtopo-" + name, output}, options...), script)
}
