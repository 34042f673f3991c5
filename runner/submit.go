package runner

import (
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
	Jobs, Missing    int // nothing was sent if no job was missing
	Shards           int
	ArrayID, MergeID string
	Logs             string // the folder of the scripts and their output

	cluster string
	tasks   []task
}

// Submit records the plan, freezes it and the program in the folder, and queues a job array for the jobs that
// have no result, with a merge that follows it however it ends.
func (f *Folder) Submit(ctx context.Context, p Plan, options SubmitOptions) (Submission, error) {
	if err := options.Check(); err != nil {
		return Submission{}, err
	}
	if err := slurm.Installed(); err != nil {
		return Submission{}, err
	}
	if err := f.record(p); err != nil {
		return Submission{}, err
	}
	all := tasksOf(p.configs...)
	jobs, err := f.survey(ctx, all)
	if err != nil {
		return Submission{}, err
	}
	s, submission := Submission{Jobs: len(jobs)}, frozen{Plans: p.configs}
	for i, job := range jobs {
		if job.State == Done {
			continue
		}
		s.tasks, submission.Missing = append(s.tasks, all[i]), append(submission.Missing, i)
		if job.State != Pending { // which it is again from now on
			if err := f.store.Delete(store.NoteName(job.Key)); err != nil {
				return Submission{}, err
			}
		}
	}
	if s.Missing = len(s.tasks); s.Missing == 0 {
		return s, nil
	}
	worker, err := f.prepare(&s, submission, options.Worker)
	if err != nil {
		return Submission{}, err
	}
	err = f.queue(ctx, &s, worker, options)
	return s, err
}

// prepare freezes the submission, and returns the command that works on it as a line for the shell.
func (f *Folder) prepare(s *Submission, submission frozen, args []string) (string, error) {
	program, err := f.freezeProgram(submission.Plans[0].Program)
	if err != nil {
		return "", err
	}
	id, err := f.freeze(submission)
	if err != nil {
		return "", err
	}
	dir := f.dir
	s.Logs = f.store.Path(submissionFolder(id))
	for _, path := range []*string{&program, &dir, &s.Logs} { // the user may give sbatch another working folder
		if *path, err = filepath.Abs(*path); err != nil {
			return "", err
		}
	}
	return slurm.Quote(slices.Concat([]string{program}, args, []string{dir, id})...), nil
}

func (f *Folder) queue(ctx context.Context, s *Submission, worker string, options SubmitOptions) error {
	arrayOptions := f.chooseShards(ctx, s, options)
	array, err := s.sbatch(ctx, "shard", slices.Concat(options.Sbatch, arrayOptions),
		fmt.Sprintf(`exec %s "$((${SLURM_ARRAY_TASK_ID:-0} + 1))/%d"`, worker, s.Shards))
	if err != nil {
		return err
	}
	s.ArrayID, s.cluster = array.ID, array.Cluster
	// With afterok, one failed or cancelled task would leave the merge in the queue for ever.
	mergeOptions := slices.Concat(
		slurm.WithoutHold(options.Sbatch), array.ClusterOptions(), []string{"--dependency=afterany:" + array.ID})
	merge, err := s.sbatch(ctx, "merge", mergeOptions, fmt.Sprintf(
		"%s\nstatus=$?\necho $status >%s\nexit $status", worker, slurm.Quote(filepath.Join(s.Logs, mergeStatusFile))))
	if err != nil {
		return fmt.Errorf("the shards are queued as job %s, but no merge is; run flowtopo merge after them: %w", array.ID, err)
	}
	s.MergeID = merge.ID
	return nil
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
