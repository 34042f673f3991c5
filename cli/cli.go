// Package cli is the flowtopo command line. A program in another module gets all of it, with methods of its own
// beside the built-in ones, by calling [Main].
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"flowtopo/internal/crash"
	"flowtopo/internal/secret"
	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/param"
)

// Exit statuses besides 0.
const (
	exitFailed = 1
	exitUsage  = 2
)

// usageError is a mistake in the command line or in a config.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Main runs the command that the program's arguments name, and exits with its status. The extra methods work in
// configs and file commands as the built-in ones do.
func Main(extra ...param.Plugin[methods.Method]) {
	for _, plugin := range extra {
		if err := builtin.Register(plugin); err != nil {
			fmt.Fprintf(os.Stderr, "flowtopo: %v\n", err)
			os.Exit(exitFailed)
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run executes one command line and returns the exit status.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetArgs(args)
	root.SetIn(stdin)
	out := &watchedWriter{Writer: stdout}
	root.SetOut(out)
	root.SetErr(stderr)
	refuseUnknownTopics(root)

	started := false // errors before the start are about flags and arguments
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	err := cmp.Or(execute(ctx, root), out.err)
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	fmt.Fprintf(stderr, "flowtopo: %s\n", secret.Hide(err.Error()))
	if _, isUsage := errors.AsType[usageError](err); isUsage || !started && out.err == nil {
		return exitUsage
	}
	return exitFailed
}

func execute(ctx context.Context, root *cobra.Command) (err error) {
	defer crash.Recover(&err)
	return root.ExecuteContext(ctx)
}

// watchedWriter remembers a failure, so that a lost line of output cannot end in success.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	w.err = cmp.Or(w.err, err)
	return n, err
}
