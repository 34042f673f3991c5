package runner

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestTablesCarryTheKeysOfTheirJobs(t *testing.T) {
	b := newBench(t, nil)
	b.run("methods.a.k=0", "methods.b.k=0", "repeats=1", "dataset.level=1e6")
	want := `dataset,level,k,method,repeat,case,value
noise,1000000,0,a,0,draw,1000000
noise,1000000,0,a,0,'12,inf
noise,1000000,0,a,0,"'=1,""2""",
noise,1000000,,b,0,draw,1000000
noise,1000000,,b,0,'12,inf
noise,1000000,,b,0,"'=1,""2""",
`
	if got := b.read("toy/tables/values.csv"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if want := []string{"warning: toy: this is a toy"}; !slices.Equal(b.lines, want) {
		t.Errorf("logged %q, want %q", b.lines, want)
	}
}

func TestOnlyWhatChangedRuns(t *testing.T) {
	for _, c := range []struct {
		name, override, program string
		computed                int
		reason                  string
	}{
		{name: "nothing", override: "seed=1"},
		{name: "reordered methods", override: "methods=[{k: 7.0, name: b}, a]"},
		{name: "a time-out", override: "methods.*.timeout=9"},
		{name: "a time limit", override: "time_limit=1h"},
		{name: "fewer values", override: "sweep.methods.a.k=[2, 4]"},
		{name: "a value at the end", override: "sweep.methods.a.k=[2, 3, 4, 5]", computed: 4, reason: "new job"},
		{name: "a new featured value", override: "sweep.methods.a.k=[1, 2, 3, 4]", computed: 4, reason: "new job"},
		{name: "an axis through the old value", override: "sweep.methods.b.k=[7, 8]", computed: 4, reason: "new job"},
		{name: "one more repeat", override: "repeats=3", computed: 8, reason: "new job"},
		{name: "a parameter", override: "methods.b.k=8", computed: 4, reason: "k changed from 7 to 8"},
		{name: "an option", override: "options.pause=1", computed: toyJobs, reason: "pause changed from 0 to 1"},
		{name: "the seed", override: "seed=2", computed: toyJobs, reason: "seed changed from 1 to 2"},
		{name: "the program", override: "seed=1", program: " rebuilt", computed: toyJobs, reason: "the program changed"},
	} {
		t.Run(c.name, func(t *testing.T) {
			b := newBench(t, nil)
			b.run()
			b.program += c.program
			b.wantReasons(c.computed, c.reason, c.override)
			if got := b.run(c.override).Computed; got != c.computed {
				t.Errorf("computed %d jobs, want %d", got, c.computed)
			}
			b.wantFreshTables(c.override)
		})
	}
}

func (b *bench) wantReasons(count int, reason string, overrides ...string) {
	b.Helper()
	jobs := must(b.Preview(b.Context(), b.planOf(overrides...), Shard{}))(b.TB)
	jobs = slices.DeleteFunc(jobs, func(job JobStatus) bool { return job.State == Done })
	if len(jobs) != count || slices.ContainsFunc(jobs, func(job JobStatus) bool { return job.Reason != reason }) {
		b.Errorf("the preview has %v, want %d jobs with the reason %q", jobs, count, reason)
	}
}

func TestInputsCountByContent(t *testing.T) {
	b := newBench(t, nil)
	here, there := filepath.Join(t.TempDir(), "x.csv"), filepath.Join(t.TempDir(), "x.csv")
	writeFile(t, here, "one")
	writeFile(t, there, "one")
	b.run("dataset.path=" + here)
	if got := b.run("dataset.path=" + there).Computed; got != 0 {
		t.Errorf("a moved file made %d jobs run", got)
	}
	saved := must(os.Stat(there))(t).ModTime()
	writeFile(t, there, "two")
	check(t, os.Chtimes(there, saved, saved))
	b.wantReasons(toyJobs, "the content of "+there+" changed", "dataset.path="+there)
	b.run("dataset.path=" + there)
	b.wantFreshTables("dataset.path=" + there)
}

func TestEveryFileThatACommandNamesIsAnInput(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("PATH", must(filepath.Abs("bin"))(t))
	for _, name := range []string{"wrap.sh", "my script.py", "bin/filter"} {
		writeFile(t, name, "#!/bin/sh")
		check(t, os.Chmod(name, 0o777))
	}
	for command, edited := range map[string]string{
		"[sh, wrap.sh, python3, -u, my script.py]":            "my script.py",
		"[sh, wrap.sh, --script=my script.py]":                "my script.py",
		`[sh, -c, "cd .; python3 'my script.py' >> wrap.sh"]`: "my script.py",
		"[./wrap.sh]": "wrap.sh",
		"[filter]":    "bin/filter",
	} {
		b, command := newBench(t, nil), "methods.b.command="+command
		b.run(command)
		b.wantReasons(0, "", command)
		writeFile(t, edited, "#!/bin/sh\n# "+command)
		if jobs := must(b.Preview(t.Context(), b.planOf(command), Shard{}))(t); Count(jobs)[Pending] != 4 ||
			!strings.HasSuffix(jobs[len(jobs)-1].Reason, edited+" changed") {
			t.Errorf("%s: after an edit of %s, the jobs are %v", command, edited, jobs)
		}
	}
	b := newBench(t, nil)
	check(t, b.planOf().CheckNoCommands())
	wantError(t, b.planOf("sweep.methods.b.command=[[], [sh, -u]]").CheckNoCommands(), `"sh -u"`)
}

func TestACommandMayWriteAFileThatItNames(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "script.py", "")
	var calls atomic.Int32
	b := newBench(t, func(Job) (Measurement, error) {
		return Measurement{}, os.WriteFile("calls.log", make([]byte, calls.Add(1)), 0o666)
	})
	const command, outputs = "methods.b.command=[python3, script.py, calls.log]", "methods.b.outputs=[calls.log]"
	b.run(command, outputs)
	b.wantReasons(0, "", command, outputs)

	// Undeclared, it might be a script that was edited and put back, so its results serve only once.
	planned := string(must(os.ReadFile("calls.log"))(t))
	if got := b.run(command); got.Computed != 4 {
		t.Errorf("got %+v", got)
	}
	b.wantLogged("calls.log changed during the run")
	writeFile(t, "calls.log", planned)
	b.wantReasons(4, "a file changed while it ran", command)
	if got := b.run(command); got.Computed != 4 {
		t.Errorf("got %+v", got)
	}
}

func TestAnInputThatChangesDuringAJobFailsIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.csv")
	writeFile(t, path, "planned")
	b := newBench(t, func(Job) (Measurement, error) { return Measurement{}, os.WriteFile(path, []byte("edited"), 0o666) })
	b.run("dataset.path=" + path)
	b.wantCounts(map[State]int{Failed: toyJobs})
	if !strings.Contains(b.lines[0], "x.csv has changed") {
		t.Errorf("logged %q", b.lines[0])
	}
}

func TestDamageIsNoticedAndRedone(t *testing.T) {
	b := newBench(t, nil)
	b.run()
	keys := b.planOf().configs[0].Keys
	log := string(must(os.ReadFile(b.logs()[0]))(t))
	line := func(job int) string {
		return regexp.MustCompile(`(?m)^\w+ finished ` + keys[job] + `.*$`).FindString(log)
	}
	writeFile(t, b.logs()[0], strings.NewReplacer(
		line(0), line(0)[:90],
		line(1), line(1)[:60]+strings.Repeat("\x00", 40),
		line(2), line(2)[:len(line(2))-1],
		line(3), strings.Replace(line(3), `"inf"`, `"1.5"`, 1),
		line(4), strings.Replace(line(5), keys[5], keys[4], 1),
	).Replace(log)+line(6)[:100])
	b.wantReasons(5, "its stored result is damaged")
	_, err := b.Merge(t.Context(), false)
	wantError(t, err, "5 of 16 jobs have no result")

	writeFile(t, b.store.Path("plans/toy.rec"), "garbage")
	_, err = b.Status(t.Context())
	wantError(t, err, "is damaged: run the config toy again")
	if got := b.run().Computed; got != 5 {
		t.Errorf("computed %d jobs, want 5", got)
	}
	b.wantFreshTables()
}

func TestFailedAndSkippedJobsRunAgain(t *testing.T) {
	b := newBench(t, func(job Job) (Measurement, error) {
		switch {
		case job.Method.Name == "a":
			return Measurement{}, nil
		case job.Featured:
			panic("a bug")
		case job.Repeat == 0:
			return Measurement{}, errors.New("no luck")
		}
		return Measurement{Skipped: "offline"}, nil
	})
	if got, want := b.run(), (Totals{Jobs: toyJobs, Computed: 12, Failed: 2, Skipped: 2}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	b.wantCounts(map[State]int{Done: 12, Failed: 2, Skipped: 2})
	bug := regexp.MustCompile(`^failed: toy: noise, level=0.1, b, repeat 0: internal error at runner/run_test.go:\d+: a bug$`)
	if !slices.ContainsFunc(b.lines, bug.MatchString) ||
		!slices.Contains(b.lines, "warning: toy: this is a toy (12 of 16 jobs)") {
		t.Errorf("logged %q", b.lines)
	}
	if !strings.Contains(b.read(manifestFile), `"complete": false`) || !strings.Contains(b.read("report.md"), "no luck") {
		t.Error("the manifest or the report hides the failures")
	}
	mended := openBench(t, b.dir, nil)
	if got := mended.run().Computed; got != 4 {
		t.Errorf("computed %d jobs, want 4", got)
	}
	mended.wantFreshTables()
}

func TestAnInterruptionIsNoFailure(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	var started atomic.Int32
	b := newBench(t, func(Job) (Measurement, error) {
		if started.Add(1) == 6 {
			interrupt()
		}
		return Measurement{}, ctx.Err()
	})
	if _, err := b.Run(ctx, b.planOf(), RunOptions{Workers: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
	b.wantCounts(map[State]int{Done: 5, Pending: 11})
}

func TestAResultThatCannotBeStoredStopsTheRun(t *testing.T) {
	b := newBench(t, nil)
	obstacle := b.store.Path("results")
	writeFile(t, obstacle, "a file where a folder must go")
	if progress, err := b.Run(t.Context(), b.planOf(), RunOptions{Workers: 1}); err == nil || progress.Computed != 0 {
		t.Errorf("computed %d jobs, with the error %v", progress.Computed, err)
	}
	check(t, os.Remove(obstacle))
	b.run()
	b.wantFreshTables()
}

func TestRunsShareAFolder(t *testing.T) {
	b := newBench(t, nil)
	var runs sync.WaitGroup
	for _, name := range []string{"toy", "toy", "toy", "second", "third"} {
		other := openBench(t, b.dir, nil)
		p := other.planOf("name="+name, "options.pause=500")
		runs.Go(func() {
			_, errRun := other.Run(t.Context(), p, RunOptions{Workers: 2})
			if _, err := other.Finish(t.Context(), p); errRun != nil || err != nil {
				t.Error(errRun, err)
			}
		})
	}
	runs.Wait()
	b.wantCounts(map[State]int{Done: 3 * toyJobs})
	for _, name := range []string{"second", "third"} {
		if b.read(name+"/tables/values.csv") != b.read("toy/tables/values.csv") || !strings.Contains(b.read("report.md"), name) {
			t.Errorf("%s has other values, or is not in the report", name)
		}
		check(t, os.RemoveAll(filepath.Join(b.dir, name)))
	}
	b.wantFreshTables()
}

func TestKilledAtRandomMoments(t *testing.T) {
	const victimFolder = "FLOWTOPO_TEST_VICTIM"
	overrides := []string{"repeats=60", "options.pause=1000"}
	if dir := os.Getenv(victimFolder); dir != "" {
		openBench(t, dir, nil).run(overrides...)
		return
	}
	b, random := newBench(t, nil), rand.New(rand.NewPCG(1, 2))
	stored := func() int {
		jobs, _ := b.Status(t.Context()) // at first there is no plan
		return Count(jobs)[Done]
	}
	kills := 0
	for finished := false; !finished && stored() < 60*8; {
		victim := exec.Command(must(os.Executable())(t), "-test.run=^"+t.Name()+"$")
		victim.Env = append(os.Environ(), victimFolder+"="+b.dir)
		goal, ended := stored()+random.IntN(30), make(chan error, 1)
		check(t, victim.Start())
		go func() { ended <- victim.Wait() }()
		for stored() < goal && len(ended) == 0 {
			time.Sleep(time.Duration(random.IntN(2000)) * time.Microsecond)
		}
		finished = len(ended) > 0
		_ = victim.Process.Kill() // it may have just ended
		if <-ended != nil && !finished {
			kills++
		}
	}
	b.Reuse.RetryKilled = true // by chance, three kills may have hit one job
	if progress := b.run(overrides...); kills == 0 || progress.Reused == 0 {
		t.Errorf("%d kills, then %+v: nothing was resumed", kills, progress)
	}
	b.wantFreshTables(overrides...)
}
