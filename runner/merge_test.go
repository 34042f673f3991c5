package runner

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"flowtopo/runner/internal/store"
)

func TestShardsMergeOnlyWhenComplete(t *testing.T) {
	b := newBench(t, nil)
	for _, index := range []int{3, 1} {
		must(b.Run(t.Context(), b.planOf(), RunOptions{Shard: Shard{index, 3}}))(t)
	}
	b.wantCounts(map[State]int{Done: 11, Pending: 5})
	_, err := b.Merge(t.Context(), false)
	incomplete, ok := errors.AsType[*IncompleteError](err)
	if !ok || len(incomplete.Missing) != 5 || !strings.HasPrefix(incomplete.Missing[0].Job, "noise, level=") {
		t.Fatalf("error %#v", err)
	}
	if len(b.tables()) > 0 {
		t.Error("an incomplete sweep has tables")
	}
	must(b.Merge(t.Context(), true))(t)
	if !strings.Contains(b.read(manifestFile), `"complete": false`) {
		t.Error("the manifest calls the sweep complete")
	}

	// The last shard ran on another machine, and its folder is copied over this one.
	elsewhere := newBench(t, nil)
	must(elsewhere.Run(t.Context(), elsewhere.planOf(), RunOptions{Shard: Shard{2, 3}}))(t)
	check(t, os.CopyFS(b.store.Path("results"), os.DirFS(elsewhere.store.Path("results"))))
	must(b.Merge(t.Context(), false))(t)
	b.wantFreshTables()
}

func TestParseShard(t *testing.T) {
	if got := must(ParseShard("2/8"))(t); got != (Shard{2, 8}) {
		t.Errorf("got %v", got)
	}
	for _, text := range []string{"", "1", "0/3", "4/3", "1/0", "-1/-1", "a/b", "1/2/3"} {
		_, err := ParseShard(text)
		wantError(t, err, "is not I/N")
	}
}

func TestAFolderAccumulatesConfigsInOrder(t *testing.T) {
	b := newBench(t, nil)
	for _, name := range []string{"zebra", "aardvark", "zebra"} {
		b.run("name=" + name)
	}
	must(b.Run(t.Context(), b.planOf("name=aardvark", "seed=9"), RunOptions{Shard: Shard{1, 2}}))(t)
	before := b.read("aardvark/tables/values.csv") + b.read("aardvark/config.yaml")
	b.program = "second build"
	b.run("name=mouse")
	if last := b.lines[len(b.lines)-1]; !strings.HasSuffix(last, "another build of flowtopo computed: zebra, aardvark") {
		t.Errorf("logged %q", last)
	}
	if b.read("aardvark/tables/values.csv")+b.read("aardvark/config.yaml") != before {
		t.Error("a run replaced the files of a config that is still being worked on")
	}
	var names []string
	for _, c := range b.readManifest().Configs {
		names = append(names, c.Name)
	}
	if diff := cmp.Diff([]string{"zebra", "aardvark", "mouse"}, names); diff != "" || b.readManifest().Complete {
		t.Errorf("the manifest is complete, or has other configs:\n%s", diff)
	}
}

func TestAReplacedPlanIsNotPassedOffAsTheRunsOwn(t *testing.T) {
	b := newBench(t, nil)
	first := b.planOf()
	must(b.Run(t.Context(), first, RunOptions{}))(t)
	b.run("seed=2")
	_, err := b.Finish(t.Context(), first)
	wantError(t, err, "another run has put its own config toy")
}

func TestUsersFilesAreSpared(t *testing.T) {
	b := newBench(t, nil)
	b.run()
	writeFile(t, filepath.Join(b.dir, "toy/tables/mine.txt"), "notes")
	b.run("sweep.methods.a.k=")
	b.wantFreshTables("sweep.methods.a.k=") // so the summary of two axes is gone
	b.read("toy/tables/mine.txt")

	writeFile(t, filepath.Join(b.dir, "toy/config.yaml"), "# my own\n")
	_, err := b.Run(t.Context(), b.planOf(), RunOptions{})
	wantError(t, err, "would be overwritten")
}

func TestAPlanCannotLeadOutOfTheFolder(t *testing.T) {
	for _, spoil := range []func(p Plan){
		func(p Plan) { p.configs[0].Name = "../outside" },
		func(p Plan) { p.configs[0].Keys[0] = "../../outside" },
		func(p Plan) { p.configs[0].Points[0].Method = 9 },
	} {
		b := newBench(t, nil)
		p := b.planOf()
		spoil(p)
		check(t, store.Put(b.store, "plans/toy", p.configs[0]))
		_, err := b.Merge(t.Context(), true)
		wantError(t, err, "damaged")
	}
}

func TestConfigsOfOneNameAreRefused(t *testing.T) {
	content := []byte(toyConfig)
	_, err := toyCatalog(nil).Plan(Source{Path: "a/toy.yaml", Content: content}, Source{Path: "b/Toy.yml", Content: content})
	wantError(t, err, "would both write to the folder")
}

// The fixture was written by the first release, and must never be written again: it stands for users' folders.
func TestAVersion1FolderStillMerges(t *testing.T) {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("testdata/version1")))
	b := openBench(t, dir, nil)
	b.wantCounts(map[State]int{Done: 3, Failed: 1, Skipped: 1, Pending: 1})
	if m := b.readManifest(); m.Version != 1 || len(m.files("toy")) != 3 {
		t.Errorf("read the manifest as %+v", m)
	}
	want := b.tables()
	check(t, os.RemoveAll(filepath.Join(dir, "toy")))
	must(b.Merge(t.Context(), true))(t)
	if diff := cmp.Diff(want, b.tables()); diff != "" || len(want) != 3 {
		t.Errorf("tables (-then +now):\n%s", diff)
	}
	resolved := must(ReadSources("testdata/version1/toy/config.yaml", os.DirFS(dir)))(t)
	if jobs := must(b.catalog.Plan(resolved...))(t).configs[0].Keys; len(jobs) != 6 {
		t.Errorf("the resolved config has %d jobs, want 6", len(jobs))
	}

	// A run into the folder moves its results to the present format.
	b.run("name=other")
	check(t, os.RemoveAll(filepath.Join(dir, "other")))
	must(b.Prune(t.Context(), PruneOptions{Drop: []string{"other"}}))(t)
	b.wantCounts(map[State]int{Done: 3, Failed: 1, Skipped: 1, Pending: 1})
	must(b.Merge(t.Context(), true))(t)
	if _, err := os.Stat(b.store.Path("jobs")); err == nil || !cmp.Equal(want, b.tables()) {
		t.Errorf("the old files remain, or the tables differ:\n%s", cmp.Diff(want, b.tables()))
	}
	b.Reuse.KeepStale = true
	if got := must(b.Run(t.Context(), must(b.catalog.Plan(renamed(resolved[0], "toy")))(t), RunOptions{}))(t); got.Reused != 3 {
		t.Errorf("keeping the results of the first release gives %+v", got)
	}

	writeFile(t, b.store.Path("version"), "3\n")
	_, err := Open(dir, b.catalog)
	wantError(t, err, "job store of version 3")
}

func renamed(source Source, name string) Source {
	source.Overrides = []string{"name=" + name}
	return source
}

func TestTheResolvedConfigKeepsItsName(t *testing.T) {
	b := newBench(t, nil)
	b.run()
	resolved := must(ReadSources(filepath.Join(b.dir, "toy", resolvedFile), os.DirFS(b.dir)))(t)
	if got := must(b.catalog.Plan(resolved...))(t).configs[0].Name; got != "toy" {
		t.Errorf("the name is %q", got)
	}
}

func TestShardsGetEvenSharesOfEachSetting(t *testing.T) {
	tasks := tasksOf(newBench(t, nil).planOf("repeats=1", "sweep.dataset.level={from: 1, to: 24, step: 1}").configs...)
	for shards := 2; shards <= 7; shards++ { // with four, every fourth job is of one setting
		seen := map[task]bool{}
		for index := range shards {
			shares, own := map[string]int{}, Shard{index + 1, shards}.within(tasks)
			for _, job := range own {
				method := job.plan.Chosen(job.job).Method
				seen[job] = true
				shares[method.Label+method.Value("k")]++
			}
			for _, setting := range []string{"a2", "a3", "a4", "b7"} {
				if extra := shares[setting] - 24/shards; extra < 0 || extra > 1 || len(own) > len(tasks)/shards+1 {
					t.Errorf("shard %d/%d has %v", index+1, shards, shares)
				}
			}
		}
		if len(seen) != len(tasks) {
			t.Errorf("%d shards run %d of %d jobs", shards, len(seen), len(tasks))
		}
	}
}

func TestSkippedJobsLeaveAFolderIncomplete(t *testing.T) {
	b := newBench(t, func(job Job) (Measurement, error) {
		return Measurement{Skipped: strings.Repeat("offline", job.Repeat)}, nil
	})
	b.run()
	if b.readManifest().Complete || must(b.Overview(t.Context()))(t).Complete ||
		!strings.Contains(b.read("report.md"), "toy is incomplete") {
		t.Error("the manifest, the status or the report calls the run complete")
	}
	must(b.Merge(t.Context(), false))(t)
	b.Strict = true
	_, err := b.Merge(t.Context(), false)
	wantError(t, err, "8 of 16 jobs have no result")
}
