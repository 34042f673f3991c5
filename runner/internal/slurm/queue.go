package slurm

import (
	"context"
	"slices"
	"strconv"
	"strings"
)

// ended are the states of squeue(1) from which a job does not run again.
var ended = []string{
	"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL",
	"OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT",
}

// Task is a job, or one task of an array, that Slurm still knows.
type Task struct {
	Job    string // the id of the job or the array
	Index  int    // within the array; 0 for a plain job
	State  string
	Reason string // why it waits or has ended, if Slurm says
	Script string
}

// Active reports whether the task is still waiting or running.
func (t Task) Active() bool { return !slices.Contains(ended, t.State) }

// Tasks returns what Slurm knows of some jobs, which are on one cluster. It forgets a job MinJobAge after its end.
func Tasks(ctx context.Context, jobs ...Job) ([]Task, error) {
	ids := make([]string, len(jobs))
	for i, job := range jobs {
		ids[i] = job.ID
	}
	// squeue(1): without --array, the pending tasks of an array share a line. With --jobs, hidden partitions show.
	answer, err := call(ctx, "squeue", append(jobs[0].ClusterOptions(),
		"--noheader", "--states=all", "--array", "--format=task|%F|%K|%T|%r|%o", "--jobs="+strings.Join(ids, ","))...)
	if err != nil && strings.Contains(err.Error(), "Invalid job id") {
		return nil, nil
	}
	return parseTasks(answer), err
}

func parseTasks(answer string) []Task {
	var tasks []Task
	for line := range strings.Lines(answer) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 6)
		if len(fields) < 6 || fields[0] != "task" {
			continue
		}
		index, _ := strconv.Atoi(fields[2]) // N/A for a plain job
		task := Task{Job: fields[1], Index: index, State: fields[3], Reason: fields[4], Script: fields[5]}
		if task.Reason == "None" {
			task.Reason = ""
		}
		tasks = append(tasks, task)
	}
	return tasks
}
