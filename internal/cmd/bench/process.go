package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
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
	cpu, wall float64 // seconds
	bytes     float64
	outcome   outcome
	output    string
}

// job is a command to time. Its caps are 0 for none.
type job struct {
	args, environment []string
	cpuCap            float64 // seconds of CPU time, which other work on the machine does not use up
	memoryCap         float64
}

func (j job) run(ctx context.Context) (timing, error) {
	limits, args := "", j.args
	if j.cpuCap > 0 {
		limits += fmt.Sprintf("ulimit -S -t %.0f && ", math.Ceil(j.cpuCap))
	}
	if j.memoryCap > 0 {
		limits += fmt.Sprintf("ulimit -v %.0f && ", j.memoryCap/1024)
	}
	if limits != "" {
		args = append([]string{"sh", "-c", "ulimit -c 0; " + limits + `exec "$@"`, "sh"}, args...)
	}
	var output, complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), j.environment...), &output, &complaints
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return timing{}, err
	}
	err := cmd.Wait()

	state := cmd.ProcessState
	t := timing{
		cpu: (state.UserTime() + state.SystemTime()).Seconds(), wall: time.Since(start).Seconds(),
		outcome: finished, output: output.String(),
	}
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		t.bytes = 1024 * float64(usage.Maxrss)
	}
	status, _ := state.Sys().(syscall.WaitStatus)
	switch complaint := complaints.String(); {
	case err == nil:
	case status.Signal() == syscall.SIGXCPU || status.Signal() == syscall.SIGPROF:
		t.outcome = overTime
	case j.memoryCap > 0 && (strings.Contains(complaint, "bad_alloc") || strings.Contains(complaint, "MemoryError")):
		t.outcome = overMemory
	default:
		return t, fmt.Errorf("%s: %w: %s", j.args[0], err, strings.TrimSpace(complaint))
	}
	return t, nil
}
