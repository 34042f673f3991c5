package main

import (
	"github.com/spf13/cobra"

	"flowtopo/runner"
)

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "flowtopo",
		Short:         "Persistent homology, denoising and return times of recurrent signals",
		Example:       "  flowtopo reproduce --out results/paper",
		Version:       runner.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	return root
}

// commands holds the constructor of each subcommand.
var commands []func() *cobra.Command
