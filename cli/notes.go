package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"flowtopo/methods"
)

// printNotes tells the user what a method chose and what it doubts.
func printNotes(cmd *cobra.Command, notes methods.Notes) {
	for _, choice := range notes.Choices {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", choice.Name, choice.Value)
	}
	printWarnings(cmd, notes.Warnings)
	if notes.NoLoop != "" {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: no loop found: %s\n", notes.NoLoop)
	}
}
