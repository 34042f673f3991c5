package runner

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"flowtopo/runner/internal/plan"
	"flowtopo/runner/internal/store"
)

const (
	earlierFolder = "earlier"
	// mostEarlier is how many outdated plans of a config are remembered. More than one, so that a run that was
	// interrupted does not hide the results before it.
	mostEarlier = 3
)

// Reuse says what a run makes of what the store holds. By default it takes every current result, and runs the rest.
type Reuse struct {
	// KeepStale also takes a result that another program gave, or other content in an input file. It counts as
	// current from then on, and the report says that it was kept.
	KeepStale bool
	// Force discards the stored results first.
	Force bool
	// RetryKilled forgets that jobs have been in flight when their process was killed.
	RetryKilled bool
}

// staleResult is the result that a job had under an earlier plan.
type staleResult struct{ key, reason string }

// remember keeps a plan that the next one outdates, so that its results can still be found.
func (f *Folder) remember(outdated *plan.Plan) error {
	plans := slices.Insert(slices.DeleteFunc(f.earlierPlans(outdated.Name), outdated.Same), 0, outdated)
	return store.Put(f.store, earlierFolder+"/"+outdated.Name, plans[:min(len(plans), mostEarlier)])
}

func (f *Folder) earlierPlans(name string) []*plan.Plan {
	plans, _ := store.Get[[]*plan.Plan](f.store, earlierFolder+"/"+name) // without them, the jobs count as new
	return slices.DeleteFunc(plans, func(p *plan.Plan) bool { return p == nil || !p.IsConsistent() })
}

// findStale returns the tasks that have no result, but had one before the program or an input changed.
func (f *Folder) findStale(l ledger, tasks []task) map[task]staleResult {
	stale, finders := map[task]staleResult{}, map[*plan.Plan][]func(int) (string, string){}
	for _, t := range tasks {
		if f.Reuse.Force || l.state(t) == Done {
			continue
		}
		if _, known := finders[t.plan]; !known {
			finders[t.plan] = f.predecessors(t.plan)
		}
		for _, find := range finders[t.plan] {
			if key, reason := find(t.job); key != "" && l.serves(key, t) {
				stale[t] = staleResult{key, reason}
				break
			}
		}
	}
	return stale
}

func (f *Folder) predecessors(p *plan.Plan) (finders []func(job int) (key, reason string)) {
	earlier := f.earlierPlans(p.Name)
	if recorded, err := f.plan(p.Name); err == nil {
		earlier = slices.Insert(earlier, 0, recorded)
	}
	for _, e := range earlier {
		if p.Outdates(e) {
			finders = append(finders, p.Predecessors(e, f.catalog.registries()))
		}
	}
	return finders
}

func (f *Folder) logStale(stale map[task]staleResult) {
	const shown = 3
	if len(stale) == 0 {
		return
	}
	distinct := map[string]bool{}
	for _, old := range stale {
		for reason := range strings.SplitSeq(old.reason, "; ") {
			distinct[reason] = true
		}
	}
	reasons := slices.Sorted(maps.Keys(distinct))
	if slices.Reverse(reasons); len(reasons) > shown { // the program comes first
		reasons = append(reasons[:shown], "more, which --dry-run lists")
	}
	if why := strings.Join(reasons, "; "); f.Reuse.KeepStale {
		f.logf("note: keeping %d stale results, although %s; --force computes all afresh", len(stale), why)
	} else {
		f.logf("note: %d stored results are stale, because %s. Their jobs run again. To keep them instead, "+
			"add --keep-stale, also after an interruption; --force runs every job again", len(stale), why)
	}
}

// settleReuse leaves in the store, for the tasks, just the results that a run is to take.
func (f *Folder) settleReuse(ctx context.Context, l ledger, tasks []task) error {
	for _, t := range tasks {
		var err error
		if job := l.Job(t.key()); job.Finished && (f.Reuse.Force || job.Provisional) {
			err = l.Note(t.key(), store.Discarded, 0, "")
		} else if job.Deaths > 0 && (f.Reuse.Force || f.Reuse.RetryKilled) {
			err = l.Note(t.key(), store.Queued, 1, "") // it still runs last and alone
		}
		if err != nil {
			return err
		}
	}
	stale := f.findStale(l, tasks)
	f.logStale(stale)
	for _, t := range tasks {
		if old, isStale := stale[t]; isStale && f.Reuse.KeepStale {
			result, err := l.Result(ctx, old.key)
			if err != nil {
				return err
			}
			if result.Provisional = false; !strings.Contains(result.Kept, old.reason) {
				result.Kept = strings.TrimSuffix(old.reason+"; "+result.Kept, "; ")
			}
			if err := cmp.Or(ctx.Err(), l.Finish(t.key(), result)); err != nil {
				return err
			}
		}
	}
	return nil
}
