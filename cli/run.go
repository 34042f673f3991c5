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

func newRun() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run CONFIG... --out DIR",
		Short: "Run configs, and write their tables, figures and report",
		Long: `Run the jobs of each config that the result folder does not hold yet, and write the tables, figures
and report. After an interruption, the same command finishes the rest. So it does after a job has killed the
process: the jobs that were in flight then run last and alone, and one that does it again has failed.

A sweep over a method's parameters writes its best setting to tables/best.csv.

A CONFIG is a YAML file, a folder of them, or a built-in one such as sweeps/small or paper/denoising.`,
		Example: `  flowtopo run sweeps/small --out results/small
  flowtopo run sweeps/small --out results/small --set repeats=5 --dry-run`,
		ValidArgsFunction: completeConfigs,
	}
	flags := addRunFlags(cmd, "")
	cmd.Flags().StringVar(&flags.shard, "shard", "", "run only part `I/N` of the jobs, I from 1; merge joins the parts")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		sources, err := readConfigs(args)
		if err != nil {
			return err
		}
		return flags.run(cmd, sources)
	}
	return cmd
}

// runFlags are common to run and reproduce.
type runFlags struct {
	*configFlags
	jobs  int
	shard string
}

func addRunFlags(cmd *cobra.Command, defaultOut string) *runFlags {
	f := &runFlags{configFlags: addConfigFlags(cmd, defaultOut)}
	cmd.Flags().IntVar(&f.jobs, "jobs", 0, "`number` of jobs to run at once (default: one per CPU given to this process)")
	return f
}

func (f *runFlags) options(cmd *cobra.Command) (options runner.RunOptions, err error) {
	if cmd.Flags().Changed("jobs") && f.jobs < 1 {
		return options, usageError{fmt.Errorf("--jobs %d: at least 1 is needed", f.jobs)}
	}
	if cmd.Flags().Changed("shard") {
		if options.Shard, err = runner.ParseShard(f.shard); err != nil {
			return options, usageError{fmt.Errorf("--shard: %w", err)}
		}
	}
	options.Workers = claimCPUs(f.jobs)
	return options, nil
}

func (f *runFlags) run(cmd *cobra.Command, sources []runner.Source) error {
	options, err := f.options(cmd)
	if err != nil {
		return err
	}
	return f.launch(cmd, sources, options.Shard, func(folder *runner.Folder, plan runner.Plan, bar *show.Progress) error {
		totals, err := folder.Run(cmd.Context(), plan, options)
		if err := reportRun(bar, totals, err); err != nil {
			return err
		}
		if f.shard != "" {
			bar.Println("when all shards are done: flowtopo merge " + f.out)
			return f.shortfall(totals)
		}
		return cmp.Or(finish(cmd, folder, plan, f.out), f.shortfall(totals))
	})
}

func finish(cmd *cobra.Command, folder *runner.Folder, plan runner.Plan, dir string) error {
	defer collectEagerly()()
	conclusion, err := folder.Finish(cmd.Context(), plan)
	if err == nil {
		show.Conclusion(cmd.OutOrStdout(), dir, conclusion)
	}
	return err
}

// reportRun says what a run did, and adds to its error that nothing is lost.
func reportRun(bar *show.Progress, p runner.Totals, err error) error {
	bar.Finish()
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	if err != nil && p.Jobs > 0 {
		return fmt.Errorf("%w; finished jobs are kept, and the same command runs the rest", err)
	} else if err != nil {
		return err
	}
	bar.Println(show.Totals(p))
	return nil
}

// shortfall returns an error if jobs without a result fail the command.
func (f *configFlags) shortfall(p runner.Totals) error {
	switch {
	case p.Failed > 0:
		return fmt.Errorf("%d of %d jobs failed, so results are incomplete; the same command retries them", p.Failed, p.Jobs)
	case p.Skipped > 0 && f.strict:
		return fmt.Errorf("%d of %d jobs were skipped, so results are incomplete, which --strict does not allow",
			p.Skipped, p.Jobs)
	}
	return nil
}
