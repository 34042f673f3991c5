package cli

import (
	"github.com/spf13/cobra"

	"flowtopo/experiments"
)

func newSchema() *cobra.Command {
	var markdown bool
	cmd := &cobra.Command{
		Use:     "schema",
		Short:   "Print the JSON Schema with which editors complete and check configs",
		Example: "  flowtopo schema > schema.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			var text []byte
			if markdown {
				text = experiments.Catalog().Reference()
			} else if text, err = experiments.Catalog().Schema(); err != nil {
				return err
			}
			_, err = cmd.OutOrStdout().Write(text)
			return err
		},
	}
	cmd.Flags().BoolVar(&markdown, "markdown", false, "print a table of every parameter instead")
	return cmd
}
