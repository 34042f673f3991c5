package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"flowtopo/internal/once"
	"flowtopo/runner/internal/store"
)

// RunOptions says which jobs to run, and how many at once.
type RunOptions struct {
	Shard   Shard
	Workers int // 0 for one per core
}

// Totals counts what a run did with its jobs.
type Totals struct {
	Jobs                      int
	Reused                    int // found finished in the store
	Computed, Failed, Skipped int
}

// Run records the plan in the folder, and runs those of its jobs that have no stored result. A job that fails is
// logged and counted, and does not stop the others. Those that were in flight when an earlier run was killed come
// last, one at a time. An error means that the run was cut short: the context ended, or a result could not be stored.
func (f *Folder) Run(ctx context.Context, p Plan, options RunOptions) (Totals, error) {
	tasks := p.submitted
	if tasks == nil {
		if err := f.record(p); err != nil {
			return Totals{}, err
		}
		tasks = tasksOf(p.configs...)
	}
	tasks = options.Shard.within(tasks)
	l, err := f.ledger(ctx)
	if err != nil {
		return Totals{}, err
	}
	w := &pool{tally: f.newTally(len(tasks)), ledger: l, plan: p, scope: p.newScope(), whole: options.Shard == Shard{}}
	w.host, _ = os.Hostname() // only for the manifest
	if p.submitted == nil {   // else Submit has done it
		err = f.settleReuse(ctx, l, tasks)
	}
	if err == nil {
		err = w.work(w.scope.In(ctx), tasks, cmp.Or(max(0, options.Workers), runtime.GOMAXPROCS(0)))
	}
	w.helpers.dismiss()
	if err = cmp.Or(err, l.Close()); err == nil {
		f.tidy(ctx)
	}
	return w.counts, err
}

func (f *Folder) tidy(ctx context.Context) {
	if err := f.store.Tidy(ctx); err != nil && ctx.Err() == nil {
		f.logf("warning: the store's files could not be joined into fewer: %v", err)
	}
}

// pool is the state that the workers of one run share.
type pool struct {
	*tally
	ledger  ledger
	plan    Plan
	scope   *once.Scope
	host    string
	whole   bool // it is no shard, so another run may be doing the same jobs
	wary    bool // a job may kill its process
	helpers helpers

	turn        sync.Mutex
	suspects    []task
	nextRefresh time.Time
}

func (p *pool) work(ctx context.Context, tasks []task, workers int) error {
	past := p.ledger.history(tasksOf(p.plan.configs...))
	var open, risky []task
	for _, t := range tasks {
		switch {
		case p.ledger.state(t) == Done:
			p.count(&p.counts.Reused)
		case p.ledger.isSuspect(t):
			p.suspects = append(p.suspects, t)
		case past.looksDeadly(t):
			risky = append(risky, t)
		default:
			open = append(open, t)
		}
	}
	if p.wary = len(past) > 0; p.suspects != nil {
		p.logf("note: %d jobs were in flight when a process was killed; they run last, one at a time", len(p.suspects))
	}
	for _, group := range [][]task{open, p.suspects, risky} {
		past.safestFirst(group)
	}
	err := p.runTogether(ctx, open, workers)
	if err == nil && risky != nil {
		if err = p.trySuspects(ctx, deathsToFail); err == nil {
			err = p.runTogether(ctx, risky, workers)
		}
	}
	if err != nil {
		return err
	}
	return p.trySuspects(ctx, math.MaxInt)
}

func (p *pool) runTogether(ctx context.Context, tasks []task, workers int) error {
	defer p.helpers.dismiss() // and with them the memory that they hold
	threads := max(1, runtime.GOMAXPROCS(0)/max(1, min(workers, len(tasks))))
	return each(ctx, len(tasks), workers, func(ctx context.Context, i int) error {
		return p.attempt(ctx, tasks[i], threads, false)
	})
}

// trySuspects runs, one at a time, the suspects that have seen fewer deaths than a limit.
func (p *pool) trySuspects(ctx context.Context, limit int) error {
	deaths := func(t task) int { return p.ledger.Job(t.key()).Deaths }
	slices.SortStableFunc(p.suspects, func(a, b task) int { return deaths(a) - deaths(b) })
	reported := !p.whole || p.plan.submitted != nil
	for ; len(p.suspects) > 0 && deaths(p.suspects[0]) < limit; p.suspects = p.suspects[1:] {
		t := p.suspects[0]
		if deaths(t) >= deathsToGiveUp {
			p.countAbsent(t, Failed, deathReason(deaths(t)))
			continue
		}
		if deaths(t) >= deathsToFail && !reported { // this process may not live to write the report
			_, _ = p.Finish(ctx, p.plan) // if it does, it meets any error again
			reported = true
		}
		if err := p.attempt(ctx, t, runtime.GOMAXPROCS(0), true); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// refresh lets the run use what others that share the folder have finished, in a twentieth of its time at most.
func (p *pool) refresh(ctx context.Context) error {
	p.turn.Lock()
	defer p.turn.Unlock()
	start := time.Now()
	if !p.whole || start.Before(p.nextRefresh) {
		return nil
	}
	err := p.ledger.Refresh(ctx)
	p.nextRefresh = time.Now().Add(20 * time.Since(start))
	return err
}

func (p *pool) attempt(ctx context.Context, t task, threads int, alone bool) error {
	if err := p.refresh(ctx); err != nil {
		return err
	} else if p.ledger.state(t) == Done {
		p.count(&p.counts.Reused)
		return nil
	}
	deaths := p.ledger.Job(t.key()).Deaths
	if !alone {
		deaths = 0 // another host's run of it looks like a death from here
	}
	answer := p.fetch(ctx, t, p.plan.submitted != nil)
	if answer.Failed == "" && answer.Skipped == "" && ctx.Err() == nil {
		if err := p.ledger.Note(t.key(), store.Started, deaths, ""); err != nil {
			return err
		}
		answer = p.measure(ctx, t, threads)
	}
	switch {
	case ctx.Err() != nil: // whatever came back may have been cut short
		return ctx.Err()
	case answer.Killed && !alone: // it may have been the victim of another job's hunger
		p.turn.Lock()
		defer p.turn.Unlock()
		p.suspects = append(p.suspects, t)
		return p.ledger.Note(t.key(), store.Died, 1, "")
	case answer.Killed:
		return p.note(t, Failed, deaths, answer.Failed)
	case answer.Failed != "":
		return p.note(t, Failed, 0, answer.Failed)
	case answer.Skipped != "":
		return p.note(t, Skipped, 0, answer.Skipped)
	}
	if err := p.ledger.Finish(t.key(), answer.Result); err != nil {
		return err
	}
	p.count(&p.counts.Computed)
	return nil
}

// fetch downloads a job's data, into the store if keep is set. The answer is empty if the job can run.
func (f *Folder) fetch(ctx context.Context, t task, keep bool) answer {
	if t.plan.Downloads == nil || f.catalog.Fetch == nil {
		return answer{}
	}
	folder := ""
	if keep {
		folder = f.store.Path(downloadsFolder)
	}
	skipped, err := f.catalog.Fetch(ctx, Choice(t.plan.Chosen(t.job).Dataset), folder)
	if err != nil {
		return answer{Failed: err.Error()}
	}
	return answer{Skipped: skipped}
}

// measure checks the inputs on both sides of the job: a result must never be filed under another content's key.
func (p *pool) measure(ctx context.Context, t task, threads int) answer {
	before, err := t.plan.CheckInputs(ctx, t.job)
	if err != nil {
		return answer{Failed: err.Error()}
	}
	start := time.Now()
	a := p.compute(ctx, t, threads)
	a.Result.Host, a.Result.Seconds = p.host, time.Since(start).Seconds()
	after, err := t.plan.CheckInputs(ctx, t.job)
	if err != nil {
		return answer{Failed: err.Error()}
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(append(before, after...)))) {
		a.Result.Provisional = true
		a.Result.Warnings = append(a.Result.Warnings, name+" changed during the run, so the next run computes its jobs again; "+
			"if the command writes it, list it under outputs")
	}
	for i, warning := range a.Result.Warnings {
		a.Result.Warnings[i] = t.plan.Publish(t.job, warning)
	}
	return a
}

// compute uses a helper process where the job may have to be stopped, or may take its process with it.
func (p *pool) compute(ctx context.Context, t task, threads int) answer {
	chosen, limit := t.plan.Chosen(t.job), t.plan.Config.TimeLimit
	r := request{Experiment: Choice(chosen.Experiment), Job: Job{
		Dataset: Choice(chosen.Dataset), Method: Choice(chosen.Method),
		Seed: t.plan.Config.Seed, Repeat: t.plan.Repeat(t.job), Featured: t.plan.Featured(t.job), Threads: threads,
	}}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	var a answer
	if p.Isolate != nil && (p.wary || limit > 0) {
		a = p.helpers.ask(ctx, p.Isolate, r, p.scope)
	} else {
		a = p.catalog.answer(ctx, r)
	}
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return answer{Failed: fmt.Sprintf("stopped at the time limit of %v (raise time_limit if it needs longer)", limit)}
	}
	return a
}

func (p *pool) note(t task, state State, deaths int, reason string) error {
	reason, kind := t.plan.Publish(t.job, reason), store.Failed
	if state == Skipped {
		kind = store.Skipped
	}
	p.countAbsent(t, state, reason)
	return p.ledger.Note(t.key(), kind, deaths, reason)
}
