package runner

import "sync"

// tally counts jobs as they end, and tells the folder's listeners. It is safe for concurrent use.
type tally struct {
	*Folder
	mu     sync.Mutex
	counts Totals
	logged map[string]int // how often each reason has come up
}

func (f *Folder) newTally(jobs int) *tally {
	return &tally{Folder: f, counts: Totals{Jobs: jobs}, logged: map[string]int{}}
}

// count adds a job to one of the counts.
func (t *tally) count(jobs *int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	*jobs++
	c := t.counts
	t.progress("jobs", c.Reused+c.Computed+c.Failed+c.Skipped, c.Jobs)
}

// countAbsent reports a job that failed or was skipped at once, but keeps one cause from flooding the log.
func (t *tally) countAbsent(job task, state State, reason string) {
	jobs, shown := &t.counts.Failed, 5
	if state == Skipped {
		jobs, shown = &t.counts.Skipped, 1
	}
	defer t.count(jobs)
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.logged[reason]++; t.logged[reason] <= shown {
		t.logf("%s: %s: %s", state, job, reason)
	} else if t.logged[reason] == shown+1 {
		t.logf("%s: more jobs for that same reason; flowtopo status lists them", state)
	}
}
