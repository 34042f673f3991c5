package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// outcome is how a timed run ended.
type outcome string

const (
	finished   outcome = "finished"
	overTime   outcome = "over time"
	overMemory outcome = "over memory"
)

// timing is one tool's run. If it did not finish, the figures are those at which it was stopped.
type timing struct {
	seconds, bytes float64
	outcome        outcome
	output         string
}

// job is a command to time.
type job struct {
	args      []string
	timeCap   time.Duration // 0 for none
	memoryCap float64       // 0 for none
	// afterReading starts the clock at the first line of output, which the peers print when they have their input.
	afterReading bool
}

func (j job) run(ctx context.Context) (timing, error) {
	args := j.args
	if j.memoryCap > 0 {
		limited := fmt.Sprintf(`ulimit -c 0; ulimit -v %.0f && exec "$@"`, j.memoryCap/1024)
		args = append([]string{"sh", "-c", limited, "sh"}, args...)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var output, complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Stderr = &complaints
	pipe, err := cmd.StdoutPipe()
	if err != nil {
		return timing{}, err
	}
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return timing{}, err
	}
	lines := bufio.NewReader(pipe)
	if j.afterReading {
		_, _ = lines.ReadString('\n') // if there is none, Wait says why
		start = time.Now()
	}
	if j.timeCap > 0 {
		defer time.AfterFunc(j.timeCap, stop).Stop()
	}
	_, readErr := io.Copy(&output, lines)
	err = errors.Join(cmd.Wait(), readErr)

	t := timing{seconds: time.Since(start).Seconds(), outcome: finished, output: output.String()}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		t.bytes = 1024 * float64(usage.Maxrss)
	}
	switch complaint := complaints.String(); {
	case err == nil:
	case ctx.Err() != nil:
		t.seconds, t.outcome = j.timeCap.Seconds(), overTime
	case j.memoryCap > 0 && (strings.Contains(complaint, "bad_alloc") || strings.Contains(complaint, "MemoryError")):
		t.outcome = overMemory
	default:
		return t, fmt.Errorf("%s: %w: %s", j.args[0], err, strings.TrimSpace(complaint))
	}
	return t, nil
}
