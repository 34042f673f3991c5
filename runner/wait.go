package runner

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"flowtopo/runner/internal/slurm"
	"flowtopo/runner/internal/store"
)

const (
	// The pause between two calls of squeue grows from the first to the longest, as squeue(1) asks not to flood
	// the controller.
	firstPause   = 500 * time.Millisecond
	longestPause = 30 * time.Second
	// patience is how many calls in a row may fail, as they do while a controller restarts.
	patience = 20
)

// Wait follows a submission until Slurm has finished with it, and logs jobs as they fail. It returns nil only if
// the merge succeeded.
func (f *Folder) Wait(ctx context.Context, s Submission) error {
	l, err := f.ledger(ctx)
	if err != nil {
		return err
	}
	defer l.release()
	watcher, open, failedCalls := f.newTally(len(s.tasks)), slices.Clone(s.tasks), 0
	for pause, active := firstPause, true; active; pause = min(longestPause, pause*9/8) {
		if err := sleep(ctx, pause); err != nil {
			return err
		}
		tasks, err := slurm.Tasks(ctx, s.jobs...)
		if active = slices.ContainsFunc(tasks, slurm.Task.Active); err == nil {
			failedCalls = 0
		} else if failedCalls, active = failedCalls+1, true; failedCalls == patience {
			return fmt.Errorf("cannot follow the jobs: %w", err)
		}
		if err := l.Refresh(ctx); err != nil {
			return err
		}
		open = slices.DeleteFunc(open, func(t task) bool { return watcher.observe(ctx, l, t) })
	}
	status, err := s.mergeStatus(ctx)
	switch {
	case err != nil:
		return err
	case status == "0":
		if watcher.counts.Skipped > 0 {
			f.logf("warning: the results are incomplete: %d of %d jobs were skipped", watcher.counts.Skipped, s.Jobs)
		}
		return nil
	case len(open)+watcher.counts.Failed+s.Failed > 0:
		return fmt.Errorf("incomplete: of %d jobs, %d failed and %d did not run; submit again for those (logs: %s)",
			s.Jobs, watcher.counts.Failed+s.Failed, len(open), s.Logs)
	case f.Strict && watcher.counts.Skipped > 0:
		return fmt.Errorf("incomplete: %d of %d jobs were skipped (logs: %s)", watcher.counts.Skipped, s.Jobs, s.Logs)
	}
	return fmt.Errorf("the merge, job %s, failed or was cancelled: run flowtopo merge (logs: %s)", s.MergeID, s.Logs)
}

// observe counts a job that another process has attempted, and reports whether it has.
func (t *tally) observe(ctx context.Context, l ledger, job task) bool {
	switch state := l.state(job); {
	case state == Pending || l.Job(job.key()).Attempt == store.Died: // from here, one that runs elsewhere may look so
		return false
	case state == Done:
		t.count(&t.counts.Computed)
	default:
		t.countAbsent(job, state, l.status(ctx, job).Reason)
	}
	return true
}

// mergeStatus returns the exit status that the merge's script left, or nothing if it left none.
func (s Submission) mergeStatus(ctx context.Context) (string, error) {
	const tries = 10 // a file written on another host can take a moment to appear
	for range tries {
		_, _ = os.ReadDir(s.Logs) // makes an NFS client look at the folder again
		if status, err := os.ReadFile(filepath.Join(s.Logs, mergeStatusFile)); err == nil && len(status) > 0 {
			return strings.TrimSpace(string(status)), nil
		}
		if err := sleep(ctx, firstPause); err != nil {
			return "", err
		}
	}
	return "", nil
}

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(pause):
		return nil
	}
}
