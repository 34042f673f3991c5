package runner

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// runDeadly runs the toy config in a process of its own, in which some jobs end the process that they run in. It
// reports whether the run came to its end.
func runDeadly(t *testing.T, dir, mode string, deadly func(Job) bool) (survived bool) {
	const folderVariable, modeVariable = "FLOWTOPO_TEST_FOLDER", "FLOWTOPO_TEST_MODE"
	args := []string{"-test.run=^" + t.Name() + "$"}
	if os.Getenv(folderVariable) == "" {
		run := exec.Command(must(os.Executable())(t), args...)
		run.Env = append(os.Environ(), folderVariable+"="+dir, modeVariable+"="+mode)
		return run.Run() == nil
	}
	mode = os.Getenv(modeVariable)
	b := openBench(t, os.Getenv(folderVariable), func(job Job) (Measurement, error) {
		if deadly(job) {
			if mode != "time_limit=0.2" {
				check(t, must(os.FindProcess(os.Getpid()))(t).Kill())
			}
			time.Sleep(time.Hour) // heedless of its context
		}
		return Measurement{}, nil
	})
	if os.Args[len(os.Args)-1] == "serve" {
		check(t, b.catalog.Serve(os.Stdin, os.Stdout))
		os.Exit(0)
	}
	if mode != "name=toy" {
		b.Isolate = append(args, "serve")
	}
	p := b.planOf(mode)
	must(b.Run(t.Context(), p, RunOptions{Workers: 2}))(t)
	must(b.Finish(t.Context(), p))(t)
	os.Exit(0)
	return true
}

func TestJobsThatKillTheirProcessBlockNoOther(t *testing.T) {
	b, deadly := newBench(t, nil), func(job Job) bool { return job.Method.Name == "a" && job.Repeat == 0 }
	for run, want := range []bool{false, true, true} {
		if survived := runDeadly(t, b.dir, "seed=1", deadly); survived != want {
			t.Fatalf("run %d: survived is %t", run+1, survived)
		}
	}
	b.wantCounts(map[State]int{Done: 10, Failed: 6})
	if report := b.read("report.md"); !strings.Contains(report, "it killed its process twice, the second time running alone") {
		t.Errorf("the report is\n%s", report)
	}
	if got := b.run(); got.Computed != 6 { // as on a machine with more memory
		t.Errorf("got %+v", got)
	}
	b.wantFreshTables()
}

// Without helpers, as when the whole group of processes is killed, each deadly job costs a run.
func TestAJobThatKillsTheWholeRunIsGivenUp(t *testing.T) {
	b, deadly := newBench(t, nil), func(job Job) bool { return job.Method.Name == "a" && job.Featured }
	for run, want := range []bool{false, false, false, true} {
		if survived := runDeadly(t, b.dir, "name=toy", deadly); survived != want {
			t.Fatalf("run %d: survived is %t", run+1, survived)
		}
		if run == 1 && Count(must(b.Status(t.Context()))(t))[Failed] != 1 {
			t.Error("a job that has done it twice is not marked as failed")
		}
	}
	b.wantCounts(map[State]int{Done: toyJobs - 1, Failed: 1})
	if got := b.run(); got.Failed != 1 || !strings.Contains(b.read("report.md"), "--retry-killed") {
		t.Errorf("got %+v", got)
	}
	b.Reuse.RetryKilled = true
	b.run()
	b.wantFreshTables()
}

func TestJobsLikeASuspectRunLate(t *testing.T) {
	b, deadly := newBench(t, nil), func(job Job) bool { return job.Method.Name == "b" }
	for range 4 {
		runDeadly(t, b.dir, "name=toy", deadly)
	}
	for _, job := range must(b.Status(t.Context()))(t) {
		if strings.Contains(job.Job, " a, ") != (job.State == Done) {
			t.Errorf("got %+v", job)
		}
	}
}

func TestATimeLimitStopsAJobThatDoesNotListen(t *testing.T) {
	b := newBench(t, nil)
	if !runDeadly(t, b.dir, "time_limit=0.2", func(job Job) bool { return job.Method.Name == "b" && job.Featured }) {
		t.Fatal("the run was cut short")
	}
	for _, job := range must(b.Status(t.Context()))(t) {
		if job.Job == "noise, level=0.1, b, repeat 0" && !strings.HasPrefix(job.Reason, "stopped at the time limit of 200ms") {
			t.Errorf("got %+v", job)
		}
	}
	b.run()
	b.wantFreshTables()
}
