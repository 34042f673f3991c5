package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"flowtopo/runner"
)

func newPrune() *cobra.Command {
	var options runner.PruneOptions
	cmd := &cobra.Command{
		Use:   "prune DIR",
		Short: "Remove the stored results that no config asks for",
		Long: `Remove from a folder's store every result that its configs, as they were last run, do not ask for. That includes
stale results, which --keep-stale can then no longer keep. It also removes the frozen programs and downloads of ended
submissions, and all their logs but the last one's.

Tables, figures and reports stay, and so does whatever a running or queued job needs.`,
		Example: `  flowtopo run sweeps/small --out results/small
  flowtopo run sweeps/small --out results/small --set repeats=1
  flowtopo prune results/small --dry-run
  flowtopo prune results/small`,
		Args:              oneFolder,
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, _, err := openFolder(cmd, args[0])
			if err != nil {
				return err
			}
			pruned, err := folder.Prune(cmd.Context(), options)
			if err != nil {
				return err
			}
			verb := "removed"
			if options.DryRun {
				verb = "would remove"
			}
			fmt.Fprintf(cmd.OutOrStdout(), "%s %d results, and %.1f MB in all\n", verb, pruned.Results, float64(pruned.Bytes)/1e6)
			return nil
		},
	}
	cmd.Flags().BoolVar(&options.DryRun, "dry-run", false, "say how much would be removed; change nothing")
	cmd.Flags().StringArrayVar(&options.Drop, "drop", nil, "first take out the config of this `name`; the next merge omits it")
	return cmd
}
