package runner

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"flowtopo/param"
	"flowtopo/runner/internal/plan"
	"flowtopo/runner/table"
)

type toyData struct {
	level float64
	path  string
}

func (d *toyData) Params() param.List {
	return param.List{param.Float(&d.level, "level", "added to each value"), param.Text(&d.path, "path", "a file").AsInput()}
}

type toyMethod struct {
	k       int
	command []string
}

func (m *toyMethod) Params() param.List {
	return param.List{
		param.Int(&m.k, "k", "a factor").AtLeast(0), param.Texts(&m.command, "command", "never run").AsCommand(),
		param.Texts(new([]string), "outputs", "what it writes").AsOutput(), param.Int(new(int), "timeout", "").AsIncidental(),
	}
}

// toy is an experiment whose jobs cost nothing.
type toy struct {
	pause  int
	before func(Job) (Measurement, error) // a job ends here if this gives an error or a reason to skip
}

type toyRow struct {
	Case  string  `col:"case,key"`
	Value float64 `col:"value"`
}

func (e *toy) Params() param.List {
	return param.List{param.Int(&e.pause, "pause", "microseconds that a job takes")}
}

func (e *toy) Accepts(Choice) error { return nil }

func (e *toy) Measure(_ context.Context, job Job) (Measurement, error) {
	if e.before != nil {
		if early, err := e.before(job); err != nil || early.Skipped != "" {
			return early, err
		}
	}
	time.Sleep(time.Duration(e.pause) * time.Microsecond)
	var data toyData
	var method toyMethod
	err := errors.Join(data.Params().Apply(job.Dataset.Settings...), method.Params().Apply(job.Method.Settings...))
	if err != nil {
		return Measurement{}, err
	}
	content, _ := os.ReadFile(data.path) // most configs give none
	draw := rand.New(rand.NewPCG(job.Seed, uint64(job.Repeat))).Float64()
	m := Measurement{Warnings: []string{"this is a toy"}, Tables: []table.Table{table.Of("values", "Values.", []toyRow{
		{"draw" + string(content), draw*float64(method.k) + data.level}, {"'12", math.Inf(1)}, {"=1,\"2\"", math.NaN()},
	})}}
	if job.Featured {
		m.Pictures = []table.Table{table.Of("picture", "One job.", []toyRow{{"k", float64(method.k)}})}
	}
	return m, nil
}

func (e *toy) Summarize(results Results) ([]table.Table, error) {
	values, _ := table.Find(results.Tables, "values")
	rows, err := table.Decode[toyRow](values)
	sum := 0.0
	for _, row := range rows {
		if strings.HasPrefix(row.Case, "draw") {
			sum += row.Value // its last bits depend on the order of the rows
		}
	}
	summary := table.Of(fmt.Sprintf("sum-of-%d-axes", len(results.Axes)), "The sum.", []toyRow{{"sum", sum}})
	summary.Summary = true
	return []table.Table{summary}, err
}

func (e *toy) Figures(Results) ([]Figure, error) { return nil, nil }

func toyCatalog(before func(Job) (Measurement, error)) Catalog {
	newMethod := func() param.Holder { return &toyMethod{k: 1} }
	return Catalog{
		Experiments: param.Registry[Experiment]{Kind: "experiment", Plugins: []param.Plugin[Experiment]{
			{Name: "toy", New: func() Experiment { return &toy{before: before} }},
		}},
		Streams: []string{"toy"},
		Datasets: param.Registry[param.Holder]{Kind: "data set", Plugins: []param.Plugin[param.Holder]{
			{Name: "noise", New: func() param.Holder { return &toyData{} }},
		}},
		Methods: param.Registry[param.Holder]{Kind: "method", Plugins: []param.Plugin[param.Holder]{
			{Name: "a", New: newMethod}, {Name: "b", New: newMethod},
		}},
	}
}

// toyConfig has 2 levels × (3 + 1) methods × 2 repeats.
const (
	toyJobs   = 16
	toyConfig = `
experiment: toy
repeats: 2
dataset: noise
methods: [a, {name: b, k: 7}]
sweep:
  dataset.level: [0.1, 20]
  methods.a.k: [2, 3, 4]
`
)

// bench is a result folder with the toy config, and what was logged there.
type bench struct {
	testing.TB
	*Folder
	program string
	mu      sync.Mutex
	lines   []string
}

func newBench(t testing.TB, before func(Job) (Measurement, error)) *bench {
	return openBench(t, filepath.Join(t.TempDir(), "out"), before)
}

func openBench(t testing.TB, dir string, before func(Job) (Measurement, error)) *bench {
	t.Helper()
	b := &bench{TB: t, Folder: must(Open(dir, toyCatalog(before)))(t), program: "first build"}
	b.Folder.Log = func(line string) {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.lines = append(b.lines, line)
	}
	return b
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (b *bench) planOf(overrides ...string) Plan {
	b.Helper()
	source := Source{Path: "toy.yaml", Content: []byte(toyConfig), Overrides: overrides}
	return must(b.catalog.plan(plan.Program{Version: "v1", Code: b.program}, []Source{source}))(b.TB)
}

// run does what the command does.
func (b *bench) run(overrides ...string) Totals {
	b.Helper()
	p := b.planOf(overrides...)
	progress := must(b.Run(b.Context(), p, RunOptions{}))(b.TB)
	must(b.Finish(b.Context(), p))(b.TB)
	return progress
}

func (b *bench) read(name string) string {
	b.Helper()
	return string(must(os.ReadFile(filepath.Join(b.dir, name)))(b.TB))
}

func (b *bench) tables() map[string]string {
	tables := map[string]string{}
	for _, name := range must(fs.Glob(os.DirFS(b.dir), "*/tables/*.csv"))(b.TB) {
		tables[name] = b.read(name)
	}
	return tables
}

// wantFreshTables compares the tables, byte for byte, with those of one worker in an empty folder.
func (b *bench) wantFreshTables(overrides ...string) {
	b.Helper()
	fresh := newBench(b.TB, nil)
	must(fresh.Run(b.Context(), fresh.planOf(overrides...), RunOptions{Workers: 1}))(b.TB)
	must(fresh.Merge(b.Context(), false))(b.TB)
	if diff := cmp.Diff(fresh.tables(), b.tables()); diff != "" || len(b.tables()) != 3 {
		b.Errorf("%d tables, which differ from a fresh run's (-fresh +got):\n%s", len(b.tables()), diff)
	}
}

func (b *bench) wantCounts(want map[State]int) {
	b.Helper()
	if diff := cmp.Diff(want, Count(must(b.Status(b.Context()))(b.TB))); diff != "" {
		b.Errorf("states (-want +got):\n%s", diff)
	}
}

func wantError(t testing.TB, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("error %v, want one with %q", err, part)
	}
}

func writeFile(t testing.TB, path, content string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(content), 0o666))
}

// logs returns the paths of the files that hold results.
func (b *bench) logs() []string { return must(filepath.Glob(b.store.Path("results/*")))(b.TB) }

func (b *bench) wantLogged(part string) {
	b.Helper()
	if !strings.Contains(strings.Join(b.lines, "\n"), part) {
		b.Errorf("logged %q, want %q", b.lines, part)
	}
}
