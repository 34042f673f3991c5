package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// offer has the shell complete a flag with the given values.
func offer(cmd *cobra.Command, flag string, values ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, // fails only for a flag that does not exist
		cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// offerChoices does so for every flag that is a parameter with a fixed set of values.
func offerChoices(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if p, ok := flag.Value.(paramFlag); ok && p.Choices != nil {
			offer(cmd, flag.Name, p.Choices...)
		}
	})
}

func completeConfigs(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return []cobra.Completion{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt
}

func completeFolders(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}
