package cli

import (
	"bytes"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/methods/builtin"
)

func newMethods() *cobra.Command {
	registry := builtin.Registry()
	return &cobra.Command{
		Use:   "methods [NAME...]",
		Short: "List the methods, with their parameters and defaults",
		Long: `List every method, or the named ones: what it can do, and its parameters with their defaults.
Set a parameter in a config under the method's name, or in a file command with --set KEY=VALUE.`,
		Example:   "  flowtopo methods\n  flowtopo methods ellipsoid",
		ValidArgs: registry.Names(),
		RunE: func(cmd *cobra.Command, names []string) error {
			if len(names) == 0 {
				names = registry.Names()
			}
			var listing bytes.Buffer
			for i, name := range names {
				plugin, err := registry.Find(name)
				if err != nil {
					return usageError{err}
				}
				if i > 0 {
					listing.WriteByte('\n')
				}
				show.Method(&listing, plugin)
			}
			_, err := listing.WriteTo(cmd.OutOrStdout())
			return err
		},
	}
}
