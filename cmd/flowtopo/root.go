package main

import "github.com/spf13/cobra"

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "flowtopo",
		Short:         "Persistent homology, denoising and return times of recurrent signals",
		Example:       "  flowtopo reproduce --out results/paper",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand()
	return root
}
