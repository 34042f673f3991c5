package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/param"
)

// shortcuts are the method parameters that have a flag of their own.
var shortcuts = []struct{ flag, usage string }{
	{"embed", "how samples become states: `auto`, none or DIM,DELAY (default auto)"},
	{"k", "`number` of nearest samples in space (default: the method's own)"},
	{"tau", "`number` of neighbours on either side in time (default: from the period)"},
	{"scale", "size of the neighbourhoods: birth, mid, `death`, beyond or a number (default death)"},
	{"min-lag", "least lag in `samples` that counts as a return (default: from the period)"},
}

// methodFlags chooses a method and sets its parameters.
type methodFlags struct {
	cmd  *cobra.Command
	name string
	set  []string
}

func addMethodFlags(cmd *cobra.Command, defaultName string) *methodFlags {
	f := &methodFlags{cmd: cmd}
	cmd.Flags().StringVar(&f.name, "method", defaultName, "`name` of the method; flowtopo methods lists them")
	for _, shortcut := range shortcuts {
		cmd.Flags().String(shortcut.flag, "", shortcut.usage)
	}
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "set any parameter of the method, as `KEY=VALUE`")
	_ = cmd.RegisterFlagCompletionFunc("method", // fails only for a flag that does not exist
		cobra.FixedCompletions(builtin.Registry().Names(), cobra.ShellCompDirectiveNoFileComp))
	return f
}

// newMethod returns the chosen method, which must be a T.
func newMethod[T any](f *methodFlags) (T, error) {
	var none T
	f.followShortcuts()
	registry := builtin.Registry()
	registry.Plugins = slices.DeleteFunc(slices.Clone(registry.Plugins), func(p param.Plugin[methods.Method]) bool {
		_, fits := p.New().(T)
		return !fits
	})
	if !slices.Contains(registry.Names(), f.name) && slices.Contains(builtin.Registry().Names(), f.name) {
		return none, usageError{fmt.Errorf("%s cannot use the method %s: choose one of %s",
			f.cmd.Name(), f.name, strings.Join(registry.Names(), ", "))}
	}
	method, err := registry.New(f.name)
	if err == nil {
		err = f.apply(method.Params())
	}
	if err != nil {
		return none, usageError{err}
	}
	return method.(T), nil
}

// followShortcuts takes a flag that only the paper's method has for a wish to use it, unless a method was named.
func (f *methodFlags) followShortcuts() {
	const paper = "ellipsoid"
	standard, err := builtin.Registry().New(f.name)
	if err != nil || f.cmd.Flags().Changed("method") {
		return
	}
	for _, shortcut := range shortcuts {
		if f.cmd.Flags().Changed(shortcut.flag) && !slices.Contains(standard.Params().Names(), parameterOf(shortcut.flag)) {
			fmt.Fprintf(f.cmd.ErrOrStderr(), "note: %s has no --%s, so the method is %s\n", f.name, shortcut.flag, paper)
			f.name = paper
			return
		}
	}
}

func parameterOf(flag string) string { return strings.ReplaceAll(flag, "-", "_") }

func (f *methodFlags) apply(params param.List) error {
	for _, shortcut := range shortcuts {
		flag := f.cmd.Flags().Lookup(shortcut.flag)
		if !flag.Changed {
			continue
		}
		p, err := params.Find(parameterOf(shortcut.flag))
		if err != nil { // no error, so that one command line can compare methods
			fmt.Fprintf(f.cmd.ErrOrStderr(), "note: %s does not use --%s\n", f.name, shortcut.flag)
		} else if err := p.Set(flag.Value.String()); err != nil {
			return fmt.Errorf("--%s: %s", shortcut.flag, strings.TrimPrefix(err.Error(), p.Name+": "))
		}
	}
	for _, assignment := range f.set {
		setting, err := parseSetting(assignment)
		if err != nil {
			return err
		}
		if err := params.Apply(setting); err != nil {
			return fmt.Errorf("--set: method %s: %w", f.name, err)
		}
	}
	return nil
}

// parseSetting reads the value of a --set flag.
func parseSetting(assignment string) (param.Setting, error) {
	name, value, found := strings.Cut(assignment, "=")
	if !found {
		return param.Setting{}, fmt.Errorf("--set %s: expected KEY=VALUE", assignment)
	}
	return param.Setting{Name: name, Value: value}, nil
}

// printNotes tells the user what a method chose and what it doubts.
func printNotes(cmd *cobra.Command, notes methods.Notes) {
	for _, choice := range notes.Choices {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", choice.Name, choice.Value)
	}
	for _, warning := range notes.Warnings {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s\n", warning)
	}
	if notes.NoLoop != "" {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: no loop found: %s\n", notes.NoLoop)
	}
}
