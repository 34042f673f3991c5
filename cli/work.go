package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"flowtopo/experiments"
	"flowtopo/runner"
)

// newWork is what the scripts of a submission call, in the frozen copy of this program.
func newWork() *cobra.Command {
	var f configFlags
	cmd := &cobra.Command{
		Use:    "work DIR SUBMISSION [I/N]",
		Short:  "Run one shard of a submission, or merge it",
		Hidden: true,
		Args:   cobra.RangeArgs(2, 3),
		RunE: func(cmd *cobra.Command, args []string) error {
			options := runner.RunOptions{Workers: claimCPUs(0)}
			f.out = args[0]
			folder, bar, err := f.open(cmd)
			if err != nil {
				return err
			}
			plan, err := folder.Submitted(args[1])
			if err != nil {
				return err
			}
			if len(args) == 2 {
				return explainIncomplete(cmd, finish(cmd, folder, plan, args[0]))
			}
			if options.Shard, err = runner.ParseShard(args[2]); err != nil {
				return usageError{err}
			}
			if err := f.permit(plan); err != nil {
				return err
			}
			bar.Println(fmt.Sprintf("shard %s on %d CPUs", args[2], options.Workers))
			totals, err := folder.Run(cmd.Context(), plan, options)
			if err := reportRun(bar, totals, err); err != nil {
				return err
			}
			return f.shortfall(totals)
		},
	}
	cmd.Flags().BoolVar(&f.allowExec, "allow-exec", false, "as given to submit")
	addStrictFlag(cmd, &f.strict)
	return cmd
}

// newMeasure is what a run starts for jobs that must not share its process.
func newMeasure() *cobra.Command {
	return &cobra.Command{
		Use:    "measure",
		Short:  "Run the jobs that come from standard input",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			os.Stdout = os.Stderr // a method that prints must not garble the answers
			return experiments.Catalog().Serve(cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
}
