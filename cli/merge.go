package cli

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/runner"
)

func newMerge() *cobra.Command {
	var allowIncomplete, strict bool
	cmd := &cobra.Command{
		Use:   "merge DIR",
		Short: "Make tables, figures and the report from a folder's finished jobs",
		Long: `Make the tables, figures and report from the jobs stored in a result folder. No job is run.

If jobs have failed or are pending, merge names them, writes nothing and exits with status 1. Skipped jobs are
left out of a report that is marked incomplete, unless --strict is given.`,
		Example: `  flowtopo run sweeps/small --out results/small --shard 1/2
  flowtopo run sweeps/small --out results/small --shard 2/2
  flowtopo merge results/small`,
		Args:              oneFolder,
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			if strict && allowIncomplete {
				return usageError{errors.New("give --strict or --allow-incomplete, not both")}
			}
			claimCPUs(0)
			folder, _, err := openFolder(cmd, args[0])
			if err != nil {
				return err
			}
			folder.Strict = strict
			defer collectEagerly()()
			conclusion, err := folder.Merge(cmd.Context(), allowIncomplete)
			if err != nil {
				return explainIncomplete(cmd, err)
			}
			show.Conclusion(cmd.OutOrStdout(), args[0], conclusion)
			return nil
		},
	}
	cmd.Flags().BoolVar(&allowIncomplete, "allow-incomplete", false, "merge what is done; the report says what is missing")
	addStrictFlag(cmd, &strict)
	return cmd
}

// collectEagerly trades a little time for the memory of a merge, which often runs on a login node with a tight limit.
func collectEagerly() (restore func()) {
	before := debug.SetGCPercent(30)
	return func() { debug.SetGCPercent(before) }
}

// explainIncomplete names the missing jobs if err is about those.
func explainIncomplete(cmd *cobra.Command, err error) error {
	incomplete, ok := errors.AsType[*runner.IncompleteError](err)
	if !ok {
		return err
	}
	show.SomeJobs(cmd.ErrOrStderr(), incomplete.Missing)
	return fmt.Errorf("%w: run or submit the configs again, or merge the rest with --allow-incomplete", err)
}

func oneFolder(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one result folder, such as results/small", cmd.Name())
	}
	return nil
}
