// Package slurm talks to Slurm through sbatch, scontrol and squeue. Comments name the manual page behind each
// assumption, as of Slurm 22.05.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"flowtopo/internal/once"
)

// Job is a job that sbatch accepted.
type Job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"` // empty unless sbatch named one
}

// Installed returns an error if there is no sbatch to call.
func Installed() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on PATH: submit from a Slurm login node, or use run --shard with another scheduler")
	}
	return nil
}

// Submit queues a script. Of two options of one name sbatch takes the later.
func Submit(ctx context.Context, options []string, script string) (Job, error) {
	answer, err := call(ctx, "sbatch", slices.Concat(options, []string{"--parsable", script})...)
	if err != nil {
		return Job{}, err
	}
	return parseAnswer(answer)
}

// sbatch(1), --parsable: the id, and after a semicolon the cluster if there is one. Sites add lines of their own.
var answerLine = once.Pattern(`(?m)^(?:Submitted batch job )?([1-9]\d*)(?:(?:;| on cluster )(\S+))?\s*$`)

func parseAnswer(answer string) (Job, error) {
	matches := answerLine().FindAllStringSubmatch(answer, -1)
	if len(matches) != 1 {
		return Job{}, fmt.Errorf("sbatch answered %q, which is not one job id: see squeue for what it queued", oneLine(answer))
	}
	return Job{ID: matches[0][1], Cluster: matches[0][2]}, nil
}

// ClusterOptions returns the options that address the job's cluster.
func (j Job) ClusterOptions() []string {
	if j.Cluster == "" {
		return nil
	}
	return []string{"--clusters=" + j.Cluster}
}

// DefaultArrayLimit is the default MaxArraySize of slurm.conf(5).
const DefaultArrayLimit = 1001

// ArrayLimit returns the most tasks that an array counted from 0 may have. It is 0 where arrays are disabled.
func ArrayLimit(ctx context.Context) (int, error) {
	settings, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	return parseArrayLimit(settings)
}

var (
	// slurm.conf(5): the highest index is MaxArraySize - 1, and max_array_tasks can lower the count further.
	maxArraySize  = once.Pattern(`(?m)^MaxArraySize\s*=\s*(\d{1,9})`)
	maxArrayTasks = once.Pattern(`(?im)^SchedulerParameters.*\bmax_array_tasks=(\d{1,9})`)
)

func parseArrayLimit(settings string) (int, error) {
	size := maxArraySize().FindStringSubmatch(settings)
	if size == nil {
		return 0, errors.New("scontrol show config does not give MaxArraySize")
	}
	limit, _ := strconv.Atoi(size[1]) // the patterns admit only numbers
	if tasks := maxArrayTasks().FindStringSubmatch(settings); tasks != nil {
		count, _ := strconv.Atoi(tasks[1])
		limit = min(limit, count)
	}
	return limit, nil
}

// unwanted are the beginnings of the variables that are not passed on.
var unwanted = []string{
	// These would turn the merge into an array, block the submission, or hide jobs from squeue.
	"SBATCH_ARRAY_INX=", "SBATCH_WAIT=", "SQUEUE_",
	// This one would hide PATH and the like from the jobs' commands.
	"SBATCH_EXPORT=",
	// sbatch(1), --export: SLURM_* variables always reach the job. These describe the allocation that submit runs in,
	// and Slurm replaces them only if the new job asks for the same kind of thing.
	"SLURM_CPUS_", "SRUN_CPUS_", "SLURM_TRES_PER_TASK=", "SLURM_MEM_PER_", "SLURM_ARRAY_", "SLURM_EXPORT_ENV=",
}

func call(ctx context.Context, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return slices.ContainsFunc(unwanted, func(start string) bool { return strings.HasPrefix(variable, start) })
	})
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	answer, err := cmd.Output()
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		return "", fmt.Errorf("%s failed (%w): %s", program, err, oneLine(stderr.String()))
	}
	return string(answer), nil
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
