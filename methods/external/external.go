// Package external runs a command, written in any language, as a denoiser or a return-time estimator.
//
// The command reads the signal as CSV on standard input and writes its answer as CSV on standard output. The
// task and the parameters reach it as environment variables, and no shell is involved. docs/external.md gives
// the protocol.
package external

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"flowtopo/internal/secret"
	"flowtopo/methods"
	"flowtopo/param"
	"flowtopo/signal"
)

const (
	protocolVersion = "1"
	maxTimeout      = 30 * 24 * 3600
)

// Method is a denoiser and a return-time estimator. A command need only serve the task that it is used for.
type Method struct {
	Command []string        // the program and its arguments
	Files   []string        // what the answer depends on besides the signal and Data
	Data    json.RawMessage // a JSON object that the command receives
	Timeout float64         // in seconds
	Inputs  []string        // like Files, but the command is not told of them
	Outputs []string        // the arguments that name files which the command writes

	job job
}

// job is what a harness tells the command about one run.
type job struct {
	seed            uint64
	repeat, threads int
}

// SetJob tells the method of the job that it is run for. Without it, the seed is 0 and the command may use every CPU.
func (m *Method) SetJob(seed uint64, repeat, threads int) { m.job = job{seed, repeat, threads} }

// ownSeed differs with each repeat, and fits the 31 bits that every language takes as a seed. For repeat 0 it is the
// config's seed, if that fits.
func (j job) ownSeed() uint64 {
	const stride = 0x9E3779B1 // odd, so no two repeats meet
	return (j.seed ^ j.seed>>31 ^ j.seed>>62 + uint64(j.repeat)*stride) % (1 << 31)
}

// New returns the method with a time-out of a minute, and no command yet.
func New() *Method { return &Method{Timeout: 60} }

// Params binds the command and what it is given.
func (m *Method) Params() param.List {
	return param.List{
		param.Texts(&m.Command, "command", "the program and its arguments; no shell reads them").AsCommand(),
		param.Texts(&m.Inputs, "inputs", "further files or patterns, such as modules, whose change makes results stale").AsInput(),
		param.Texts(&m.Files, "files", "like inputs, and the command gets their paths in FLOWTOPO_FILES").AsInput(),
		param.Texts(&m.Outputs, "outputs", "arguments that name files which the command writes, such as a log").AsOutput(),
		m.dataParam(),
		param.Float(&m.Timeout, "timeout", "seconds after which the command is killed").Between(0.001, maxTimeout).AsIncidental(),
	}
}

func (m *Method) dataParam() param.Param {
	return param.Object(&m.Data, "params", "a mapping that the command receives as JSON in FLOWTOPO_PARAMS")
}

// Denoise asks the command for a row per sample and a column per channel.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	denoised := x.Clone()
	notes, err := m.ask(ctx, "denoise", x, func(answer io.Reader) error { return readSignal(answer, denoised) })
	if err != nil {
		return methods.Denoised{}, err
	}
	return methods.Denoised{Signal: denoised, Notes: notes}, nil
}

// Returns asks the command for a lag per sample.
func (m *Method) Returns(ctx context.Context, x signal.Signal) (methods.Returns, error) {
	lags := make([]int, x.Len())
	notes, err := m.ask(ctx, "recurrence", x, func(answer io.Reader) error { return readLags(answer, lags) })
	if err != nil {
		return methods.Returns{}, err
	}
	return methods.Returns{Lags: lags, Notes: notes}, nil
}

func (m *Method) ask(ctx context.Context, task string, x signal.Signal, read func(io.Reader) error) (methods.Notes, error) {
	var notes methods.Notes
	if len(m.Command) == 0 || m.Command[0] == "" {
		return notes, errors.New(`the method external needs a command, such as ["python3", "filter.py"]`)
	}
	if err := cmp.Or(param.Check(m), x.Check(1)); err != nil {
		return notes, err
	}
	stderr, err := call{
		arguments:   m.Command,
		environment: m.environment(task, x.Rate),
		timeout:     time.Duration(m.Timeout * float64(time.Second)),
		write:       func(w io.Writer) error { return writeSignal(w, x) },
		read:        read,
	}.run(ctx)
	switch {
	case ctx.Err() != nil:
		return notes, ctx.Err()
	case err != nil && stderr != "":
		return notes, fmt.Errorf("command %q: %w; its standard error:\n%s", m.name(), err, indent(stderr))
	case err != nil:
		return notes, fmt.Errorf("command %q: %w", m.name(), err)
	case stderr != "":
		notes.Warn("command %q wrote to standard error: %s", m.name(), strings.Join(strings.Fields(stderr), " "))
	}
	return notes, nil
}

func (m *Method) environment(task string, rate float64) []string {
	files, _ := json.Marshal(append([]string{}, m.Files...)) // strings always marshal
	threads := strconv.Itoa(cmp.Or(m.job.threads, runtime.GOMAXPROCS(0)))
	variables := []string{
		"FLOWTOPO_PROTOCOL=" + protocolVersion,
		"FLOWTOPO_TASK=" + task,
		"FLOWTOPO_RATE=" + strconv.FormatFloat(rate, 'g', -1, 64),
		"FLOWTOPO_PARAMS=" + m.dataParam().String(),
		"FLOWTOPO_FILES=" + string(files),
		"FLOWTOPO_SEED=" + strconv.FormatUint(m.job.ownSeed(), 10),
		"FLOWTOPO_REPEAT=" + strconv.Itoa(m.job.repeat),
		"FLOWTOPO_THREADS=" + threads,
	}
	// Left alone, the numerical libraries of each command would take every core of the node.
	for _, name := range []string{"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"} {
		if os.Getenv(name) == "" && os.Getenv("OMP_NUM_THREADS") == "" {
			variables = append(variables, name+"="+threads)
		}
	}
	return variables
}

// name leaves out folders, so that messages stay short and reports read the same on every machine.
func (m *Method) name() string {
	words := make([]string, len(m.Command))
	for i, word := range m.Command {
		if words[i] = word; filepath.IsAbs(word) {
			words[i] = filepath.Base(word)
		}
	}
	return shorten(secret.Hide(strings.Join(words, " ")))
}

func indent(text string) string { return "    " + strings.ReplaceAll(text, "\n", "\n    ") }

// shorten cuts text down to what a one-line message can quote.
func shorten(text string) string {
	const most = 60
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most]) + "…"
	}
	return text
}
