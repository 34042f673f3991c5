package cli

import (
	"bufio"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/runner"
)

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
		show.StatusJSON(out, overview, jobs)
	} else {
		show.Status(out, overview, jobs, f.all)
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
