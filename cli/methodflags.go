package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/param"
)

const paperMethod = "ellipsoid"

// shortcuts are the method parameters that have a flag of their own.
var shortcuts = []struct{ flag, usage string }{
	{"embed", "how samples become states: `auto`, none or DIM,DELAY (default auto)"},
	{"k", "`number` of nearest samples in space (default: the method's own)"},
	{"tau", "`number` of neighbours on either side in time (default: from the period)"},
	{"scale", "size of the neighbourhoods: birth, mid, `death`, beyond or a number (default death)"},
	{"min-lag", "least lag in `samples` that counts as a return (default: from the period)"},
}

// methodFlags chooses a method that is a T, and sets its parameters.
type methodFlags[T methods.Method] struct {
	cmd  *cobra.Command
	name string
	set  []string
	idle []string // shortcuts that have no effect on this command
}

// addMethodFlags accepts even the idle shortcuts, so that one command line serves every file command.
func addMethodFlags[T methods.Method](cmd *cobra.Command, defaultName string, idle []string) *methodFlags[T] {
	f := &methodFlags[T]{cmd: cmd, idle: idle}
	usage := "`name` of the method; flowtopo methods lists them"
	if defaultName != paperMethod {
		usage += ". A flag that only " + paperMethod + " has, such as --k, chooses that"
	}
	cmd.Flags().StringVar(&f.name, "method", defaultName, usage)
	for _, shortcut := range shortcuts {
		cmd.Flags().String(shortcut.flag, "", shortcut.usage)
		cmd.Flag(shortcut.flag).Hidden = slices.Contains(idle, shortcut.flag)
	}
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "set any parameter of the method, as `KEY=VALUE`")
	offer(cmd, "method", f.fitting()...)
	offer(cmd, "embed", "auto", "none")
	offer(cmd, "scale", "birth", "mid", "death", "beyond")
	return f
}

// fitting returns the names of the methods that the command can use.
func (*methodFlags[T]) fitting() (names []string) {
	for _, plugin := range builtin.Registry().Plugins {
		if _, fits := plugin.New().(T); fits {
			names = append(names, plugin.Name)
		}
	}
	return names
}

// method returns the chosen method.
func (f *methodFlags[T]) method() (T, error) {
	var none T
	f.followShortcuts()
	made, err := builtin.Registry().New(f.name)
	if err != nil {
		return none, usageError{param.Unknown("method", f.name, f.fitting())}
	}
	method, fits := made.(T)
	if !fits {
		return none, usageError{fmt.Errorf("%s cannot use the method %s: choose one of %s",
			f.cmd.Name(), f.name, strings.Join(f.fitting(), ", "))}
	}
	if err = f.applyShortcuts(method.Params()); err == nil {
		err = applySettings(f.name, method, f.set)
	}
	if err != nil {
		return none, usageError{err}
	}
	return method, nil
}

// followShortcuts takes a flag that only the paper's method has for a wish to use it, unless a method was named.
func (f *methodFlags[T]) followShortcuts() {
	standard, err := builtin.Registry().New(f.name)
	if err != nil || f.cmd.Flags().Changed("method") {
		return
	}
	for _, shortcut := range shortcuts {
		foreign := !slices.Contains(standard.Params().Names(), parameterOf(shortcut.flag))
		if f.cmd.Flags().Changed(shortcut.flag) && foreign && !slices.Contains(f.idle, shortcut.flag) {
			fmt.Fprintf(f.cmd.ErrOrStderr(), "note: %s has no --%s, so the method is %s\n", f.name, shortcut.flag, paperMethod)
			f.name = paperMethod
			return
		}
	}
}

func (f *methodFlags[T]) applyShortcuts(params param.List) error {
	for _, shortcut := range shortcuts {
		flag := f.cmd.Flag(shortcut.flag)
		if !flag.Changed {
			continue
		}
		p, err := params.Find(parameterOf(shortcut.flag))
		if err == nil {
			if err := p.Set(flag.Value.String()); err != nil {
				return fmt.Errorf("--%s: %w", shortcut.flag, errors.Unwrap(err))
			}
		}
		switch { // neither is an error, so that one command line can compare methods
		case slices.Contains(f.idle, shortcut.flag):
			fmt.Fprintf(f.cmd.ErrOrStderr(), "note: %s does not use --%s\n", f.cmd.Name(), shortcut.flag)
		case err != nil:
			fmt.Fprintf(f.cmd.ErrOrStderr(), "note: %s does not use --%s\n", f.name, shortcut.flag)
		}
	}
	return nil
}

// applySettings gives a method the values of the --set flags.
func applySettings(name string, method methods.Method, assignments []string) error {
	for _, assignment := range assignments {
		setting, err := parseSetting(assignment)
		if err != nil {
			return err
		}
		if err := method.Params().Apply(setting); err != nil {
			return fmt.Errorf("--set: method %s: %w", name, err)
		}
	}
	if err := param.Check(method); err != nil {
		return fmt.Errorf("method %s: %w", name, err)
	}
	return nil
}

func parameterOf(flag string) string { return strings.ReplaceAll(flag, "-", "_") }

// parseSetting reads the value of a --set flag.
func parseSetting(assignment string) (param.Setting, error) {
	name, value, found := strings.Cut(assignment, "=")
	if !found {
		return param.Setting{}, fmt.Errorf("--set %s: expected KEY=VALUE", assignment)
	}
	return param.Setting{Name: name, Value: value}, nil
}
