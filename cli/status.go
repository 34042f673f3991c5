package cli

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"flowtopo/runner"
)

func newStatus() *cobra.Command {
	var listAll bool
	cmd := &cobra.Command{
		Use:   "status DIR",
		Short: "Count a folder's jobs that are done, failed and pending",
		Example: `  flowtopo run sweeps/small --out results/small --shard 1/2
  flowtopo status results/small`,
		Args:              oneFolder,
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, _, err := openFolder(cmd, args[0])
			if err != nil {
				return err
			}
			jobs, err := folder.Status(cmd.Context())
			if err != nil {
				return err
			}
			out := bufio.NewWriter(cmd.OutOrStdout())
			printCounts(out, jobs)
			if listAll {
				for _, job := range jobs {
					printJob(out, job)
				}
			} else {
				printSomeJobs(out, slices.DeleteFunc(jobs, func(job runner.JobStatus) bool {
					return job.State == runner.Done || job.State == runner.Pending
				}))
			}
			return out.Flush()
		},
	}
	cmd.Flags().BoolVar(&listAll, "all", false, "list every job, not only the first that failed or were skipped")
	return cmd
}

// printCounts prints a line for each config.
func printCounts(out io.Writer, jobs []runner.JobStatus) {
	columns := tabwriter.NewWriter(out, 0, 0, 1, ' ', 0)
	for len(jobs) > 0 {
		n := slices.IndexFunc(jobs, func(job runner.JobStatus) bool { return job.Config != jobs[0].Config })
		if n < 0 {
			n = len(jobs)
		}
		counts := runner.Count(jobs[:n])
		fmt.Fprintf(columns, "%s:\t%d jobs: %d done, %d failed, %d pending",
			jobs[0].Config, n, counts[runner.Done], counts[runner.Failed], counts[runner.Pending])
		if counts[runner.Skipped] > 0 {
			fmt.Fprintf(columns, ", %d skipped", counts[runner.Skipped])
		}
		fmt.Fprintln(columns)
		jobs = jobs[n:]
	}
	_ = columns.Flush() // out keeps its own error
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
		fmt.Fprintf(out, " (%s)", strings.Join(strings.Fields(job.Reason), " "))
	}
	fmt.Fprintln(out)
}
