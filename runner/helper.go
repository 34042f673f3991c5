package runner

import (
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"time"

	"flowtopo/internal/crash"
	"flowtopo/internal/once"
	"flowtopo/internal/version"
	"flowtopo/runner/internal/store"
)

// helperGrace is how long a job has to end its own commands, once its helper is told to stop.
const helperGrace = time.Second

// request is one job, complete enough for another process.
type request struct {
	Experiment Choice
	Job        Job
	Facts      []once.Fact // that the helper has not been told yet
}

// answer is how a job ended: with a result, or else with a reason.
type answer struct {
	Result          store.Result
	Skipped, Failed string
	Killed          bool // its helper died, and Failed says how
}

func (c Catalog) answer(ctx context.Context, r request) answer {
	measured, err := c.measure(ctx, r)
	tables, errTables := store.Pack(measured.Tables)
	pictures, errPictures := store.Pack(measured.Pictures)
	if err := cmp.Or(err, errTables, errPictures); err != nil {
		return answer{Failed: cmp.Or(err.Error(), "no reason given")}
	}
	result := store.Result{Tables: tables, Warnings: measured.Warnings, Featured: r.Job.Featured}
	if r.Job.Featured {
		result.Pictures = pictures
	}
	return answer{Result: result, Skipped: measured.Skipped}
}

func (c Catalog) measure(ctx context.Context, r request) (measured Measurement, err error) {
	defer crash.Recover(&err)
	experiment, err := c.Experiments.New(r.Experiment.Name, r.Experiment.Settings...)
	if err != nil {
		return Measurement{}, err
	}
	return experiment.Measure(ctx, r.Job)
}

// Serve is the work of a process that [Folder.Isolate] starts: it runs the jobs that come from its standard input,
// and answers on its standard output. It returns when the input ends, and the process must then exit, as a job may
// still be running.
func (c Catalog) Serve(in io.Reader, out io.Writer) error {
	var scope once.Scope
	ctx, stop := context.WithCancel(scope.In(context.Background()))
	defer stop()
	requests, answers, idle := gob.NewDecoder(in), gob.NewEncoder(out), make(chan struct{}, 1)
	for idle <- struct{}{}; ; {
		var r request
		if err := requests.Decode(&r); err != nil {
			stop()
			select {
			case <-idle:
			case <-time.After(helperGrace):
			}
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
		<-idle
		scope.Learn(r.Facts)
		runtime.GOMAXPROCS(r.Job.Threads)
		go func() {
			_ = answers.Encode(c.answer(ctx, r)) // if the asker is gone, the input ends too
			idle <- struct{}{}
		}()
	}
}

// helpers keeps the helper processes that have no job. It is safe for concurrent use.
type helpers struct {
	mu   sync.Mutex
	idle []*helper
}

type helper struct {
	cmd      *exec.Cmd
	input    io.Closer
	requests *gob.Encoder
	answers  *gob.Decoder
	said     lastWords
	told     int // how many facts
}

func (h *helpers) ask(ctx context.Context, args []string, r request, scope *once.Scope) answer {
	one, err := h.take(args)
	if err != nil {
		return answer{Failed: fmt.Sprintf("cannot start a process for the job: %v", err)}
	}
	facts := scope.Facts()
	r.Facts, one.told = facts[one.told:], len(facts)
	keep := context.AfterFunc(ctx, one.stop)
	var a answer
	if err = one.requests.Encode(r); err == nil {
		err = one.answers.Decode(&a)
	}
	if keep() && err == nil {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.idle = append(h.idle, one)
		return a
	}
	one.stop()
	ending := cmp.Or(one.cmd.Wait(), errors.New("exit status 0"))
	return answer{Killed: true, Failed: fmt.Sprintf("it killed its process twice, the second time running alone (%v%s), "+
		"as a job does that runs out of memory", ending, one.said.cause())}
}

func (h *helpers) take(args []string) (*helper, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if last := len(h.idle) - 1; last >= 0 {
		one := h.idle[last]
		h.idle = h.idle[:last]
		return one, nil
	}
	program, err := version.Executable()
	if err != nil {
		return nil, err
	}
	one := &helper{cmd: exec.Command(program, args...)}
	one.cmd.Args[0], one.cmd.Stderr, one.cmd.WaitDelay = os.Args[0], &one.said, helperGrace
	input, errInput := one.cmd.StdinPipe()
	output, errOutput := one.cmd.StdoutPipe()
	if err := cmp.Or(errInput, errOutput); err != nil {
		return nil, err
	}
	one.input, one.requests, one.answers = input, gob.NewEncoder(input), gob.NewDecoder(output)
	return one, one.cmd.Start()
}

// stop ends the helper's input, and kills it if that does not end it.
func (h *helper) stop() {
	h.input.Close()
	time.AfterFunc(2*helperGrace, func() { _ = h.cmd.Process.Kill() }) // which does nothing once it has been waited for
}

func (h *helpers) dismiss() {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, one := range h.idle {
		one.stop()
	}
	for _, one := range h.idle {
		_ = one.cmd.Wait() // its jobs are done
	}
	h.idle = nil
}

// lastWords keeps the line with which the Go runtime begins its account of a crash.
type lastWords struct{ line []byte }

var crashLine = once.Pattern(`(?m)^(fatal error|panic): .{0,200}`)

func (w *lastWords) Write(p []byte) (int, error) {
	const room = 4096
	w.line = append(w.line, p...)
	if at := crashLine().FindIndex(w.line); at != nil {
		w.line = w.line[at[0]:min(len(w.line), at[0]+room)]
	} else {
		w.line = w.line[max(0, len(w.line)-room):]
	}
	return len(p), nil
}

func (w *lastWords) cause() string {
	if line := crashLine().Find(w.line); line != nil {
		return "; " + string(line)
	}
	return ""
}
