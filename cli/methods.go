package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/param"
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
				describeMethod(&listing, plugin)
			}
			_, err := listing.WriteTo(cmd.OutOrStdout())
			return err
		},
	}
}

func describeMethod(w io.Writer, plugin param.Plugin[methods.Method]) {
	method := plugin.New()
	fmt.Fprintf(w, "%s (%s)\n  %s\n", plugin.Name, strings.Join(roles(method), ", "), plugin.Doc)
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, p := range method.Params() {
		doc := p.Doc
		if p.Choices != nil {
			doc += " (" + strings.Join(p.Choices, ", ") + ")"
		}
		fmt.Fprintf(columns, "    %s\t%s\t%s\n", p.Name, cmp.Or(p.String(), `""`), doc)
	}
	_ = columns.Flush() // into memory
}

func roles(method methods.Method) []string {
	var roles []string
	if _, ok := method.(methods.Filtration); ok {
		roles = append(roles, "filtration")
	}
	if _, ok := method.(methods.Denoiser); ok {
		roles = append(roles, "denoiser")
	}
	if _, ok := method.(methods.ReturnTimer); ok {
		roles = append(roles, "return-time estimator")
	}
	return roles
}
