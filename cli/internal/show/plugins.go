package show

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"flowtopo/datasets"
	"flowtopo/methods"
	"flowtopo/param"
)

// Method says what a method can do, and lists its parameters.
func Method(w io.Writer, plugin param.Plugin[methods.Method]) {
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

// Datasets lists the data sets, with the defaults of their parameters.
func Datasets(registry param.Registry[datasets.Dataset]) string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, plugin := range registry.Plugins {
		fmt.Fprintf(columns, "  %s\t%s\n\t ", plugin.Name, plugin.Doc)
		for i, s := range plugin.New().Params().Settings() {
			if i > 0 && i%6 == 0 {
				fmt.Fprint(columns, "\n\t ")
			}
			fmt.Fprintf(columns, " %s=%s", s.Name, cmp.Or(s.Value, `""`))
		}
		fmt.Fprintln(columns)
	}
	_ = columns.Flush() // into memory
	return strings.TrimRight(text.String(), "\n")
}
