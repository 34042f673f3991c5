package cli

import (
	"bufio"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/configs"
	"flowtopo/experiments"
	"flowtopo/runner"
)

// configFlags turns configs into a plan, and says where its results go.
type configFlags struct {
	out       string
	set       []string
	allowExec bool
	dryRun    bool
	timeLimit string
	reuse     runner.Reuse
	strict    bool
}

func addConfigFlags(cmd *cobra.Command, defaultOut string) *configFlags {
	f := &configFlags{}
	cmd.Flags().StringVar(&f.out, "out", defaultOut, "the result `folder`")
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "override a key of every config, as `KEY=VALUE`, such as dataset.snr_db=10")
	cmd.Flags().BoolVar(&f.allowExec, "allow-exec", false, "run the external commands that the configs name")
	cmd.Flags().BoolVar(&f.dryRun, "dry-run", false,
		"list the jobs, commands and URLs, and why each job would run; change nothing")
	cmd.Flags().StringVar(&f.timeLimit, "time-limit", "", "fail any job that takes longer than this `time`, such as 90s or 10m")
	cmd.Flags().BoolVar(&f.reuse.KeepStale, "keep-stale", false, "keep the results from before the program or an input changed")
	cmd.Flags().BoolVar(&f.reuse.Force, "force", false, "run every job again, even if its result is stored")
	cmd.Flags().BoolVar(&f.reuse.RetryKilled, "retry-killed", false,
		"try again the jobs that were given up for killing the process")
	addStrictFlag(cmd, &f.strict)
	_ = cmd.MarkFlagDirname("out") // fails only for a flag that does not exist
	return f
}

func addStrictFlag(cmd *cobra.Command, strict *bool) {
	cmd.Flags().BoolVar(strict, "strict", false,
		"exit with status 1 if jobs are skipped, as they are when a download is out of reach")
}

func readConfigs(names []string) ([]runner.Source, error) {
	if len(names) == 0 {
		return nil, usageError{errors.New("name a config, such as configs/sweeps/small.yaml")}
	}
	var all []runner.Source
	for _, name := range names {
		sources, err := runner.ReadSources(name, configs.Files)
		if err != nil {
			return nil, usageError{err}
		}
		all = append(all, sources...)
	}
	return all, nil
}

func (f *configFlags) plan(sources []runner.Source) (runner.Plan, error) {
	if f.reuse.Force && f.reuse.KeepStale {
		return runner.Plan{}, usageError{errors.New("give --force or --keep-stale, not both")}
	}
	if f.timeLimit != "" {
		f.set = append(f.set, "time_limit="+f.timeLimit)
	}
	for i := range sources {
		sources[i].Overrides = append(sources[i].Overrides, f.set...)
	}
	plan, err := experiments.Catalog().Plan(sources...)
	if err == nil && f.out == "" {
		err = errors.New("say where the results go with --out DIR")
	}
	if err != nil {
		return plan, usageError{err}
	}
	return plan, nil
}

// permit refuses a plan with external commands unless the user has allowed them.
func (f *configFlags) permit(plan runner.Plan) error {
	if err := plan.CheckNoCommands(); err != nil && !f.allowExec {
		return usageError{fmt.Errorf("%w: if you trust it, add --allow-exec", err)}
	}
	return nil
}

// openFolder opens a result folder that reports to standard error.
func openFolder(cmd *cobra.Command, dir string) (*runner.Folder, *show.Progress, error) {
	folder, err := runner.Open(dir, experiments.Streaming())
	if err != nil {
		return nil, nil, err
	}
	bar := show.NewProgress(cmd.ErrOrStderr())
	folder.Progress, folder.Log = bar.Update, bar.Println
	folder.Isolate = []string{"measure"}
	return folder, bar, nil
}

// open is openFolder for the folder that the flags name, which then does as they say.
func (f *configFlags) open(cmd *cobra.Command) (*runner.Folder, *show.Progress, error) {
	folder, bar, err := openFolder(cmd, f.out)
	if err == nil {
		folder.Reuse, folder.Strict = f.reuse, f.strict
	}
	return folder, bar, err
}

// launch plans the configs, and hands the plan to start unless this is a dry run or a command is not allowed.
func (f *configFlags) launch(cmd *cobra.Command, sources []runner.Source, shard runner.Shard,
	start func(*runner.Folder, runner.Plan, *show.Progress) error,
) error {
	plan, err := f.plan(sources)
	if err != nil {
		return err
	}
	folder, bar, err := f.open(cmd)
	if err != nil {
		return err
	}
	if f.dryRun {
		return f.preview(cmd, folder, plan, shard)
	}
	if err := f.permit(plan); err != nil {
		return err
	}
	return start(folder, plan, bar)
}

func (f *configFlags) preview(cmd *cobra.Command, folder *runner.Folder, plan runner.Plan, shard runner.Shard) error {
	jobs, err := folder.Preview(cmd.Context(), plan, shard)
	if err != nil {
		return err
	}
	if err := f.permit(plan); err != nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: %v\n", err)
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	show.DryRun(out, plan, jobs)
	return out.Flush()
}
