package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/runner"
)

type submitFlags struct {
	*configFlags
	options runner.SubmitOptions
	wait    bool
}

func newSubmit() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "submit CONFIG... --out DIR [-- SBATCH-ARGS]",
		Short: "Run configs on Slurm, as a job array and a merge",
		Long: `Queue the jobs that the result folder does not hold yet as a Slurm job array, and a merge that follows it.
Jobs that an earlier submission still has in the queue are not queued again; flowtopo status shows them.
Data is downloaded first. It is frozen with the resolved configs and this program in the folder, which the nodes
must be able to reach.

Arguments after -- go to sbatch, for the array and for the merge.`,
		Example: `  flowtopo submit sweeps/small --out results/small --dry-run
  flowtopo submit sweeps/small --out results/small --shards 4 --wait -- --time=30 --cpus-per-task=2`,
		ValidArgsFunction: completeConfigs,
	}
	f := &submitFlags{configFlags: addConfigFlags(cmd, "")}
	cmd.Flags().IntVar(&f.options.Shards, "shards", 16, "`number` of array tasks, at most")
	cmd.Flags().IntVar(&f.options.AtOnce, "at-once", 0, "`number` of array tasks that may run at once (default: no limit)")
	cmd.Flags().BoolVar(&f.wait, "wait", false, "follow the run, and exit with its outcome")
	cmd.RunE = f.run
	return cmd
}

func (f *submitFlags) run(cmd *cobra.Command, args []string) error {
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		args, f.options.Sbatch = args[:dash], args[dash:]
	}
	if err := f.options.Check(); err != nil {
		return usageError{err}
	}
	sources, err := readConfigs(args)
	if err != nil {
		return err
	}
	return f.launch(cmd, sources, runner.Shard{}, func(folder *runner.Folder, plan runner.Plan, bar *show.Progress) error {
		return f.submit(cmd, folder, plan, bar)
	})
}

func (f *submitFlags) submit(cmd *cobra.Command, folder *runner.Folder, plan runner.Plan, bar *show.Progress) error {
	defer bar.Finish()
	f.options.Worker = []string{"work", fmt.Sprintf("--allow-exec=%t", f.allowExec), fmt.Sprintf("--strict=%t", f.strict)}
	sent, err := folder.Submit(cmd.Context(), plan, f.options)
	if err != nil {
		return err
	}
	failed := f.shortfall(runner.Totals{Jobs: sent.Jobs, Failed: sent.Failed})
	bar.Println(show.Submission(sent))
	if sent.MergeID == "" {
		return cmp.Or(finish(cmd, folder, plan, f.out), failed)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "array job: %s\nmerge job: %s\nlogs: %s\n", sent.ArrayID, sent.MergeID, sent.Logs)
	if !f.wait {
		return failed
	}
	err = folder.Wait(cmd.Context(), sent)
	if errors.Is(err, context.Canceled) {
		return fmt.Errorf("stopped waiting; the jobs go on unless you scancel %s %s", sent.ArrayID, sent.MergeID)
	} else if err != nil {
		return err
	}
	bar.Finish()
	show.Conclusion(cmd.OutOrStdout(), f.out, runner.Conclusion{})
	return nil
}
