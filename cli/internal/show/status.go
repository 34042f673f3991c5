package show

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"flowtopo/runner"
)

// statusVersion is the version of the JSON that status prints.
const statusVersion = 1

// Status says how far each config of a folder is, and what Slurm is doing. It lists the first few of the jobs, or all.
func Status(out io.Writer, overview runner.Overview, jobs []runner.JobStatus, all bool) {
	columns := tabwriter.NewWriter(out, 0, 0, 1, ' ', 0)
	for _, c := range overview.Configs {
		fmt.Fprintf(columns, "%s:\t%d jobs: %d done, %d failed, %d pending", c.Name, c.Jobs, c.Done, c.Failed, c.Pending)
		if c.Skipped > 0 {
			fmt.Fprintf(columns, ", %d skipped", c.Skipped)
		}
		fmt.Fprintln(columns)
	}
	_ = columns.Flush() // out keeps its own error
	for _, c := range overview.Configs {
		printRemarks(out, c)
	}
	printSlurmJobs(out, overview.Slurm)
	if !all {
		SomeJobs(out, jobs)
		return
	}
	for _, job := range jobs {
		printJob(out, job)
	}
}

// StatusJSON is [Status] for scripts.
func StatusJSON(out io.Writer, overview runner.Overview, jobs []runner.JobStatus) {
	type job struct {
		Config string       `json:"config"`
		Job    string       `json:"job"`
		Key    string       `json:"key"`
		State  runner.State `json:"state"`
		Reason string       `json:"reason,omitempty"`
	}
	status := struct {
		Version int `json:"version"`
		runner.Overview
		Jobs []job `json:"jobs"`
	}{statusVersion, overview, make([]job, len(jobs))}
	for i := range jobs {
		status.Jobs[i] = job(jobs[i])
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(status) // out keeps its own error
}

func printRemarks(out io.Writer, c runner.ConfigStatus) {
	const shown = 3
	if !c.Complete {
		fmt.Fprintf(out, "%s is incomplete: %d of %d jobs have no result\n", c.Name, c.Jobs-c.Done, c.Jobs)
	}
	if c.Running > 0 {
		fmt.Fprintf(out, "%s has %d jobs running\n", c.Name, c.Running)
	}
	if reasons := c.Stale; len(reasons) > 0 {
		if len(reasons) > shown {
			reasons = append(reasons[:shown:shown], fmt.Sprintf("and %d more", len(reasons)-shown))
		}
		fmt.Fprintf(out, "%s is stale: %s. Run it again, with --keep-stale to keep its results\n",
			c.Name, oneLine(strings.Join(reasons, "; ")))
	}
	if c.Kept > 0 {
		fmt.Fprintf(out, "%s has %d results that were kept although stale; --force runs them again\n", c.Name, c.Kept)
	}
	if c.Complete && !c.Merged {
		fmt.Fprintf(out, "%s is not merged: flowtopo merge brings its tables and the report up to date\n", c.Name)
	}
}

// printSlurmJobs gives neighbouring tasks of an array that are in one state a single line, as squeue does.
func printSlurmJobs(out io.Writer, jobs []runner.SlurmJob) {
	for len(jobs) > 0 {
		job, n := jobs[0], 1
		for n < len(jobs) && jobs[n] == (runner.SlurmJob{
			ID: jobs[n].ID, Role: job.Role, Submission: job.Submission, State: job.State, Reason: job.Reason,
		}) {
			n++
		}
		if array, first, _ := strings.Cut(job.ID, "_"); n > 1 {
			job.ID = fmt.Sprintf("%s_[%s-%s]", array, first, strings.TrimPrefix(jobs[n-1].ID, array+"_"))
		}
		if fmt.Fprintf(out, "slurm %s %s: %s", job.Role, job.ID, job.State); job.Reason != "" {
			fmt.Fprintf(out, " (%s)", oneLine(job.Reason))
		}
		fmt.Fprintln(out)
		jobs = jobs[n:]
	}
}
