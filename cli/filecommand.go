package cli

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/datasets/recording"
	"flowtopo/methods"
	"flowtopo/signal"
)

// fileFlags are the flags of a command that applies a method, which must be a T, to a recording.
type fileFlags[T methods.Method] struct {
	input  *inputFlags
	method *methodFlags[T]
	output *outputFlags
}

func addFileFlags[T methods.Method](cmd *cobra.Command, defaultMethod string, idleFlags ...string) fileFlags[T] {
	return fileFlags[T]{addInputFlags(cmd), addMethodFlags[T](cmd, defaultMethod, idleFlags), addOutputFlags(cmd)}
}

// open returns the chosen method and the recording. Mistakes in the flags come first.
func (f fileFlags[T]) open(path string) (method T, read *recording.Recording, err error) {
	if method, err = f.method.method(); err == nil {
		read, err = f.read(path)
	}
	return method, read, err
}

// read checks the outputs, and returns the recording.
func (f fileFlags[T]) read(path string) (*recording.Recording, error) {
	if err := f.output.check(path); err != nil {
		return nil, err
	}
	read, err := f.input.read(f.method.cmd, path)
	if err != nil {
		return nil, err
	}
	return read, f.output.checkFormat(f.method.cmd, read)
}

// oneFile accepts the arguments of a command that takes one file.
func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one file, or - for standard input, and was given %d", cmd.Name(), len(args))
	}
	return nil
}

// withProgress applies a method to the signal of the file at path, and shows how far it has come.
func withProgress[R any](
	cmd *cobra.Command, path string, x signal.Signal, apply func(context.Context, signal.Signal) (R, error),
) (R, error) {
	bar := show.NewProgress(cmd.ErrOrStderr())
	defer bar.Finish()
	result, err := apply(methods.WithProgress(cmd.Context(), bar.Update), x)
	if err != nil {
		return result, fmt.Errorf("%s: %w", displayName(path), err)
	}
	return result, nil
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// titleOf names the file that a picture is of.
func titleOf(path string) string { return filepath.Base(displayName(path)) }
