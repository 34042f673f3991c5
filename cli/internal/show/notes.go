package show

import (
	"fmt"
	"io"

	"flowtopo/methods"
)

// Notes tells the user what a method chose and what it doubts.
func Notes(w io.Writer, notes methods.Notes) {
	for _, choice := range notes.Choices {
		fmt.Fprintf(w, "%s: %s\n", choice.Name, choice.Value)
	}
	Warnings(w, notes.Warnings)
	if notes.NoLoop != "" {
		fmt.Fprintf(w, "warning: no loop found: %s\n", notes.NoLoop)
	}
}

// Warnings prints one on each line.
func Warnings(w io.Writer, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintf(w, "warning: %s\n", warning)
	}
}
