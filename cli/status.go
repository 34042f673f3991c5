package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/spf13/cobra"

	"flowtopo/runner"
)

// statusVersion is the version of the JSON that status prints.
const statusVersion = 1

type statusFlags struct{ all, json, strict bool }

func newStatus() *cobra.Command {
	var f statusFlags
	cmd := &cobra.Command{
		Use:   "status DIR",
		Short: "Say whether a folder's results are complete and current, and what Slurm is doing",
		Long: `Count each config's jobs that are done, failed, skipped and pending, and say whether the program or an input
has changed since. After submit, it also gives the ids and states of the Slurm jobs.`,
		Example: `  flowtopo run sweeps/small --out results/small --shard 1/2
  flowtopo status results/small
  flowtopo status results/small --json`,
		Args:              oneFolder,
		ValidArgsFunction: completeFolders,
		RunE:              f.run,
	}
	cmd.Flags().BoolVar(&f.all, "all", false, "list every job, not only those that failed or were skipped")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON, for scripts")
	cmd.Flags().BoolVar(&f.strict, "strict", false, "exit with status 1 unless every job is done and no result is stale")
	return cmd
}

func (f *statusFlags) run(cmd *cobra.Command, args []string) error {
	folder, _, err := openFolder(cmd, args[0])
	if err != nil {
		return err
	}
	overview, err := folder.Overview(cmd.Context())
	if err != nil {
		return err
	}
	jobs, err := folder.Status(cmd.Context())
	if err != nil {
		return err
	}
	jobs = slices.DeleteFunc(jobs, func(job runner.JobStatus) bool {
		return !f.all && (job.State == runner.Done || job.State == runner.Pending)
	})
	out := bufio.NewWriter(cmd.OutOrStdout())
	if f.json {
		printStatusJSON(out, overview, jobs)
	} else {
		f.print(out, overview, jobs)
	}
	if err := out.Flush(); err != nil || !f.strict {
		return err
	} else if !overview.Complete {
		return errors.New("the results are incomplete")
	} else if slices.ContainsFunc(overview.Configs, func(c runner.ConfigStatus) bool { return len(c.Stale) > 0 }) {
		return errors.New("the results are stale")
	}
	return nil
}

func printStatusJSON(out io.Writer, overview runner.Overview, jobs []runner.JobStatus) {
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

func (f *statusFlags) print(out io.Writer, overview runner.Overview, jobs []runner.JobStatus) {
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
	if !f.all {
		printSomeJobs(out, jobs)
		return
	}
	for _, job := range jobs {
		printJob(out, job)
	}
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

// oneLine keeps a text from breaking the line or steering the terminal.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

func printSomeJobs(out io.Writer, jobs []runner.JobStatus) {
	const shown = 20
	for _, job := range jobs[:min(shown, len(jobs))] {
		printJob(out, job)
	}
	if len(jobs) > shown {
		fmt.Fprintf(out, "and %d more; flowtopo status --all lists them\n", len(jobs)-shown)
	}
}

// printJob prints one line, whatever the reason holds.
func printJob(out io.Writer, job runner.JobStatus) {
	fmt.Fprintf(out, "%-7s  %s  %s: %s", job.State, job.Key[:12], job.Config, job.Job)
	if job.Reason != "" {
		fmt.Fprintf(out, " (%s)", oneLine(job.Reason))
	}
	fmt.Fprintln(out)
}
