package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"
)

// pipeGrace is how long a process that the command left behind may keep the command's pipes open.
const pipeGrace = 2 * time.Second

// call is one run of a command.
type call struct {
	arguments   []string
	environment []string // added to this process's own
	timeout     time.Duration
	write       func(stdin io.Writer) error
	read        func(stdout io.Reader) error
}

// run returns the end of the command's standard error, and the first cause of a failure: a command that crashes
// also leaves a short answer, and the crash is the news.
func (c call) run(ctx context.Context) (string, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	alarm := time.AfterFunc(c.timeout, func() {
		stop(fmt.Errorf("timed out after %v and was killed (raise timeout if it needs longer)", c.timeout))
	})
	defer alarm.Stop()

	stdin, question := io.Pipe()
	answer, stdout := io.Pipe()
	var stderr tail
	cmd := exec.CommandContext(ctx, c.arguments[0], c.arguments[1:]...)
	cmd.Env = append(os.Environ(), c.environment...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = stdin, stdout, &stderr, pipeGrace
	kill := isolate(cmd)
	cmd.Cancel = kill

	// Linux ties the command's life to the thread that starts it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := cmd.Start(); err != nil {
		return "", c.explainStart(err)
	}
	var answerErr error
	var streams sync.WaitGroup
	streams.Go(func() { question.CloseWithError(c.write(question)) })
	streams.Go(func() {
		answerErr = c.read(answer)
		// After a bad line the command may be about to say why, so it runs on unless it floods the pipe.
		if _, err := io.CopyN(io.Discard, answer, maxSurplus); err == nil {
			stop(answerErr)
		}
		_, _ = io.Copy(io.Discard, answer) // ends when the pipe is closed below
	})
	exit := cmd.Wait()
	cause := context.Cause(ctx)
	_ = kill() // whatever it left running; usually there is nothing
	_, _ = stdin.Close(), stdout.Close()
	streams.Wait()

	switch {
	case exit == nil || errors.Is(exit, exec.ErrWaitDelay):
		return stderr.String(), answerErr
	case cause != nil:
		return stderr.String(), cause
	}
	return stderr.String(), fmt.Errorf("ended with %w", exit)
}

func (c call) explainStart(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		err = inner // without the program's name, which the caller gives
	}
	if missing := errors.Is(err, exec.ErrNotFound) || errors.Is(err, fs.ErrNotExist); missing &&
		len(c.arguments) == 1 && strings.Contains(c.arguments[0], " ") {
		return fmt.Errorf("cannot start: %w; no shell splits the command, so give each argument as an item of a list", err)
	}
	return fmt.Errorf("cannot start: %w", err)
}
