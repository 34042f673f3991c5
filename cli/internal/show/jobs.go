package show

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode"

	"flowtopo/runner"
)

// DryRun lists what a run of a plan would do.
func DryRun(out io.Writer, plan runner.Plan, jobs []runner.JobStatus) {
	for _, job := range jobs {
		printJob(out, job)
	}
	for _, command := range plan.Commands() {
		fmt.Fprintf(out, "command: %s\n", oneLine(command))
	}
	for _, url := range plan.Downloads() {
		fmt.Fprintf(out, "download: %s\n", oneLine(url))
	}
	done := runner.Count(jobs)[runner.Done]
	fmt.Fprintf(out, "%d jobs: %d already done, %d to run\n", len(jobs), done, len(jobs)-done)
}

// SomeJobs lists the first few jobs, and says how many more there are.
func SomeJobs(out io.Writer, jobs []runner.JobStatus) {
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

// oneLine keeps a text from breaking the line or steering the terminal.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// Totals says in a line what a run did.
func Totals(p runner.Totals) string {
	line := fmt.Sprintf("%d jobs: %d run, %d already done", p.Jobs, p.Computed, p.Reused)
	if p.Skipped > 0 {
		line += fmt.Sprintf(", %d skipped", p.Skipped)
	}
	if p.Failed > 0 {
		line += fmt.Sprintf(", %d failed", p.Failed)
	}
	return line
}

// Submission says in a line what was queued.
func Submission(s runner.Submission) string {
	done := s.Jobs - s.Missing - s.Queued - s.Failed
	if done == s.Jobs {
		return fmt.Sprintf("%d jobs: all already done, so nothing is submitted", s.Jobs)
	}
	line := fmt.Sprintf("%d jobs: %d already done", s.Jobs, done)
	if s.Failed > 0 {
		line += fmt.Sprintf(", %d failed", s.Failed)
	}
	if s.Queued > 0 {
		line += fmt.Sprintf(", %d still queued", s.Queued)
	}
	if s.Missing == 0 {
		return line + ", so no job is submitted"
	}
	return fmt.Sprintf("%s, %d submitted in %d shards", line, s.Missing, s.Shards)
}

// Conclusion gives the tally of the claims, and the place of the report.
func Conclusion(out io.Writer, dir string, conclusion runner.Conclusion) {
	if tally := conclusion.Tally(); tally != "" {
		fmt.Fprintf(out, "claims: %s\n", tally)
	}
	fmt.Fprintf(out, "report: %s\n", filepath.Join(dir, "report.html"))
}
