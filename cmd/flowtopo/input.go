package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"flowtopo/datasets/recording"
	"flowtopo/param"
)

// inputFlags are the flags of every command that reads a recording.
type inputFlags struct{ options recording.Options }

func addInputFlags(cmd *cobra.Command) *inputFlags {
	f := &inputFlags{}
	flags := cmd.Flags()
	for _, p := range f.options.Params() {
		switch p.Name {
		case "columns":
			flags.StringSliceVar(&f.options.Columns, p.Name, nil, "take `A,B,C` as "+p.Doc+" (default: chosen from the file)")
		case "resample":
			flags.BoolVar(&f.options.Resample, p.Name, false, p.Doc)
		default:
			form := map[string]string{"rows": "FROM:TO", "rate": "HZ", "fill": "none|linear"}[p.Name]
			flags.Var(paramFlag{p, form}, p.Name, p.Doc)
		}
	}
	return f
}

// paramFlag is a parameter as a flag whose value has the given form in the help.
type paramFlag struct {
	param.Param
	form string
}

func (f paramFlag) Type() string { return f.form }

// Set drops the parameter's name from an error, because the flag's is put before it.
func (f paramFlag) Set(text string) error { return errors.Unwrap(f.Param.Set(text)) }

// read reads the file at path, or standard input for "-", and tells the user what was taken from it.
func (f *inputFlags) read(cmd *cobra.Command, path string) (*recording.Recording, error) {
	read, err := f.load(cmd, path)
	if err != nil {
		return nil, err
	}
	x := read.Signal
	fmt.Fprintf(cmd.ErrOrStderr(), "columns: %s (%d rows)\n", strings.Join(x.Channels, ", "), x.Len())
	return read, nil
}

func (f *inputFlags) load(cmd *cobra.Command, path string) (*recording.Recording, error) {
	if path == "-" {
		return recording.Read(cmd.Context(), cmd.InOrStdin(), "standard input", f.options)
	}
	return recording.ReadFile(cmd.Context(), path, f.options)
}
