package cli

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"flowtopo/runner"
)

func newMerge() *cobra.Command {
	var allowIncomplete bool
	cmd := &cobra.Command{
		Use:   "merge DIR",
		Short: "Make tables, figures and the report from a folder's finished jobs",
		Long: `Make the tables, figures and report from the jobs stored in a result folder. No job is run.

If jobs have failed or are pending, merge names them, writes nothing and exits with status 1.`,
		Example: `  flowtopo run sweeps/small --out results/small --shard 1/2
  flowtopo run sweeps/small --out results/small --shard 2/2
  flowtopo merge results/small`,
		Args:              oneFolder,
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			claimCPUs(0)
			folder, _, err := openFolder(cmd, args[0])
			if err != nil {
				return err
			}
			conclusion, err := folder.Merge(cmd.Context(), allowIncomplete)
			if err != nil {
				return explainIncomplete(cmd, err)
			}
			printConclusion(cmd, args[0], conclusion)
			return nil
		},
	}
	cmd.Flags().BoolVar(&allowIncomplete, "allow-incomplete", false, "merge what is done; the report says what is missing")
	return cmd
}

// explainIncomplete names the missing jobs if err is about those.
func explainIncomplete(cmd *cobra.Command, err error) error {
	incomplete, ok := errors.AsType[*runner.IncompleteError](err)
	if !ok {
		return err
	}
	printSomeJobs(cmd.ErrOrStderr(), incomplete.Missing)
	return fmt.Errorf("%w: run or submit the configs again, or merge the rest with --allow-incomplete", err)
}

func oneFolder(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one result folder, such as results/small", cmd.Name())
	}
	return nil
}

func printConclusion(cmd *cobra.Command, dir string, conclusion runner.Conclusion) {
	if tally := conclusion.Tally(); tally != "" {
		fmt.Fprintf(cmd.OutOrStdout(), "claims: %s\n", tally)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "report: %s\n", filepath.Join(dir, "report.html"))
}
