package cli

import (
	"cmp"
	"encoding/csv"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/datasets/recording"
	"flowtopo/param"
)

// inputFlags are the flags of every command that reads a recording.
type inputFlags struct{ options recording.Options }

func addInputFlags(cmd *cobra.Command) *inputFlags {
	f := &inputFlags{}
	flags := cmd.Flags()
	for _, p := range f.options.Params() {
		switch name := strings.ReplaceAll(p.Name, "_", "-"); p.Kind {
		case param.KindList:
			flags.Var((*columnsFlag)(&f.options.Columns), name, p.Doc+" (default: chosen from the file)")
		case param.KindBool:
			flags.VarPF(paramFlag{p, "bool"}, name, "", p.Doc).NoOptDefVal = "true"
		default:
			flags.Var(paramFlag{p, valueForm(p)}, name, p.Doc)
		}
	}
	return f
}

// valueForm is what stands for a flag's value in the help.
func valueForm(p param.Param) string {
	switch p.Name {
	case "rows":
		return "FROM:TO"
	case "rate":
		return "HZ"
	case "where":
		return "COLUMN=VALUE"
	case "table", "header":
		return "N"
	}
	return cmp.Or(strings.Join(p.Choices, "|"), "name")
}

// paramFlag is a parameter as a flag whose value has the given form in the help.
type paramFlag struct {
	param.Param
	form string
}

func (f paramFlag) Type() string { return f.form }

// Set drops the parameter's name from an error, because the flag's is put before it.
func (f paramFlag) Set(text string) error { return errors.Unwrap(f.Param.Set(text)) }

// columnsFlag is a list of names written as a line of CSV. Unlike a plain list flag, it may not be empty.
type columnsFlag []string

func (f *columnsFlag) Type() string { return "A,B,C" }

func (f *columnsFlag) String() string { return strings.Join(*f, ",") }

func (f *columnsFlag) Set(text string) error {
	line := csv.NewReader(strings.NewReader(text))
	line.LazyQuotes = true
	names, err := line.Read()
	if err != nil {
		return errors.New("give names or positions, such as x,y,z or 1,2,3")
	}
	*f = append(*f, names...)
	return nil
}

// read reads the file at path, or standard input for "-", and tells the user what was taken from it.
func (f *inputFlags) read(cmd *cobra.Command, path string) (*recording.Recording, error) {
	read, err := f.load(cmd, path)
	if err != nil {
		return nil, err
	}
	show.Reading(cmd.ErrOrStderr(), read)
	return read, nil
}

// load gives up on an interrupt even while a pipe or a terminal keeps the reader waiting.
func (f *inputFlags) load(cmd *cobra.Command, path string) (*recording.Recording, error) {
	var read *recording.Recording
	done := make(chan error, 1)
	go func() {
		var err error
		if path == "-" {
			read, err = recording.Read(cmd.Context(), cmd.InOrStdin(), displayName(path), f.options)
		} else {
			read, err = recording.ReadFile(cmd.Context(), path, f.options)
		}
		done <- err
	}()
	select {
	case <-cmd.Context().Done():
		return nil, cmd.Context().Err()
	case err := <-done:
		if errors.Is(err, recording.ErrOption) {
			err = usageError{err}
		}
		return read, err
	}
}
