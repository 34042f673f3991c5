package runner

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"flowtopo/runner/table"
)

func TestTheStoreKeepsFewFiles(t *testing.T) {
	const shards, repeats = 400, "repeats=375" // 3,000 jobs
	b := newBench(t, nil)
	var nodes sync.WaitGroup
	for node := range 4 {
		other := openBench(t, b.dir, nil)
		p := other.planOf(repeats)
		nodes.Go(func() {
			for index := node; index < shards; index += 4 {
				if _, err := other.Run(t.Context(), p, RunOptions{Shard: Shard{index + 1, shards}}); err != nil || other.lines != nil {
					t.Error(err, other.lines)
				}
			}
		})
	}
	nodes.Wait()
	files := 0
	check(t, filepath.WalkDir(b.dir, func(string, fs.DirEntry, error) error { files++; return nil }))
	if files > 60 {
		t.Errorf("%d files and folders", files)
	}
	must(b.Merge(t.Context(), false))(t)
	b.wantFreshTables(repeats)
}

func TestStaleResultsCanBeKept(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.csv")
	writeFile(t, path, "one")
	b, data := newBench(t, nil), "dataset.path="+path
	b.run(data)
	first := b.tables()

	b.program = "second build"
	must(b.Run(t.Context(), b.planOf(data), RunOptions{Shard: Shard{1, 4}}))(t) // as if interrupted
	b.wantLogged("4 stored results are stale, because the program changed. Their jobs run again. " +
		"To keep them instead, add --keep-stale")

	b.program, b.Reuse.KeepStale = "third build", true
	if got := b.run(data, "methods.b.k=8"); got.Computed != 4 || got.Reused != 12 { // another setting is another job
		t.Errorf("got %+v", got)
	}
	b.Reuse.KeepStale = false
	if got := b.run(data, "methods.b.k=8"); got.Computed != 0 || must(b.Overview(t.Context()))(t).Configs[0].Kept != 12 ||
		!strings.Contains(b.read("report.md"), "stale results were kept, although the program changed (12 of 16 jobs)") {
		t.Errorf("kept results run again, or are not reported: %+v", got)
	}

	b.run(data)
	writeFile(t, path, "two")
	if stale := must(b.Overview(t.Context()))(t).Configs[0].Stale; !slices.Contains(stale, "the content of "+path+" changed") {
		t.Errorf("the status gives %q", stale)
	}
	b.Reuse.KeepStale = true
	if b.run(data); b.read("toy/tables/values.csv") != first["toy/tables/values.csv"] {
		t.Error("the results from before the edit were not kept")
	}
	b.Reuse = Reuse{Force: true}
	b.wantReasons(toyJobs, "forced", data)
	if got := b.run(data); got.Computed != toyJobs || strings.Contains(b.read("report.md"), "kept") {
		t.Errorf("forcing gives %+v", got)
	}
	b.wantFreshTables(data)
}

func TestPruneKeepsWhatAConfigAsksFor(t *testing.T) {
	b := newBench(t, nil)
	b.run("repeats=5")
	b.run("name=other", "seed=2")
	b.run()
	before := b.logs()
	for _, dryRun := range []bool{true, false} {
		if got := must(b.Prune(t.Context(), PruneOptions{DryRun: dryRun}))(t); got.Results != 24 || got.Bytes < 24*200 ||
			dryRun != slices.Equal(before, b.logs()) {
			t.Errorf("dry run %t: pruned %+v, which left %q", dryRun, got, b.logs())
		}
	}
	b.wantCounts(map[State]int{Done: 2 * toyJobs})
	_, err := b.Prune(t.Context(), PruneOptions{Drop: []string{"../toy"}})
	wantError(t, err, "unknown config")
	if got := must(b.Prune(t.Context(), PruneOptions{Drop: []string{"other"}}))(t); got.Results != toyJobs {
		t.Errorf("pruned %+v", got)
	}
	if got := b.run("repeats=5"); got.Computed != 24 {
		t.Errorf("got %+v", got)
	}
}

func TestPruneSparesARunInProgress(t *testing.T) {
	var b *bench
	b = newBench(t, func(Job) (Measurement, error) {
		if must(b.Overview(t.Context()))(t).Configs[0].Running != 1 {
			t.Error("the status does not show the job as running")
		}
		_, err := b.Prune(t.Context(), PruneOptions{})
		return Measurement{}, err
	})
	must(b.Run(t.Context(), b.planOf(), RunOptions{Workers: 1}))(t)
	if must(b.Overview(t.Context()))(t).Configs[0].Merged {
		t.Error("the status calls the folder merged")
	}
	must(b.Merge(t.Context(), false))(t)
	if b.wantFreshTables(); !must(b.Overview(t.Context()))(t).Configs[0].Merged {
		t.Error("the status does not call the folder merged")
	}
}

func TestOneBadFileFailsOnlyItsOwnJobs(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "lab/a/x.csv", "a")
	writeFile(t, "lab/b/x.csv/oops", "")
	writeFile(t, "lab/c/x.csv", "c")
	b := newBench(t, nil)
	if got := b.run("dataset.path=lab/*/x.csv"); got.Computed != 2*toyJobs || got.Failed != toyJobs {
		t.Errorf("got %+v", got)
	}
	b.wantLogged("toy: b, level=0.1, a, k=2, repeat 0: lab/b/x.csv is a folder")
	if files := b.read("toy/tables/files.csv"); !strings.Contains(files, "\nc,path,lab/c/x.csv,2e7d2c03") {
		t.Errorf("the files are\n%s", files)
	}
	writeFile(t, "lab/d/x.csv", "d")
	stale := must(b.Overview(t.Context()))(t).Configs[0].Stale
	if !slices.Contains(stale, "lab/*/x.csv now matches 4 files, not 3") {
		t.Errorf("the status gives %q", stale)
	}
	if got := b.run("dataset.path=lab/*/x.csv"); got.Computed != toyJobs {
		t.Errorf("a new file gives %+v", got)
	}
}

// bytesRead is how much this process has read from files.
func bytesRead(t *testing.T) (bytes int) {
	counts, err := os.ReadFile("/proc/self/io")
	if err != nil {
		t.Skip("needs Linux's count of bytes read")
	}
	for _, digit := range strings.Fields(string(counts))[1] {
		bytes = 10*bytes + int(digit-'0')
	}
	return bytes
}

func TestAFileIsHashedOnceARun(t *testing.T) {
	const size = 8 << 20
	path := filepath.Join(t.TempDir(), "script")
	writeFile(t, path, strings.Repeat("x", size))
	b := newBench(t, nil)
	var sources []Source
	for _, name := range []string{"one.yaml", "two.yaml"} {
		sources = append(sources, Source{name, []byte(toyConfig), []string{"methods.*.command=" + path}})
	}
	must(thisProgram())(t)
	before := bytesRead(t)
	p := must(b.catalog.Plan(sources...))(t)
	must(b.Run(t.Context(), p, RunOptions{}))(t)
	must(b.Finish(t.Context(), p))(t)
	if read := bytesRead(t) - before; read/size != 1 {
		t.Errorf("read %d bytes for a file of %d", read, size)
	}
}

func TestAMergeDoesNotHoldTheRows(t *testing.T) {
	b := newBench(t, nil)
	must(b.Run(t.Context(), b.planOf("repeats=2500"), RunOptions{}))(t)
	live := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before := live()
	b.catalog.Conclude = func(all []Results) (Conclusion, error) {
		values, _ := table.Find(all[0].Tables, "values")
		perJob := (live() - before) / 20_000 // its key takes 50 bytes, and its three rows would take 700
		if rows := len(values.Load().Rows); rows != 3*20_000 || perJob > 200 {
			t.Errorf("%d rows, and %d bytes a job", rows, perJob)
		}
		return Conclusion{}, nil
	}
	must(b.Merge(t.Context(), false))(t)
	streamed := b.tables()
	b.catalog.Streams, b.catalog.Conclude = nil, nil
	if must(b.Merge(t.Context(), false))(t); streamed["toy/tables/values.csv"] != b.read("toy/tables/values.csv") {
		t.Error("streaming changes the table")
	}
}
