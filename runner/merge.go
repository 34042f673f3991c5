package runner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"flowtopo/runner/internal/plan"
)

// IncompleteError lists the jobs that keep a folder from being merged.
type IncompleteError struct {
	Missing []JobStatus // failed or pending, or skipped if the folder is strict
	Jobs    int
}

func (e *IncompleteError) Error() string {
	return fmt.Sprintf("incomplete: %d of %d jobs have no result", len(e.Missing), e.Jobs)
}

func (f *Folder) checkComplete(ctx context.Context, l ledger, plans []*plan.Plan) error {
	var incomplete IncompleteError
	for _, t := range tasksOf(plans...) {
		if incomplete.Jobs++; l.state(t) != Done && (l.state(t) != Skipped || f.Strict) {
			incomplete.Missing = append(incomplete.Missing, l.status(ctx, t))
		}
	}
	if incomplete.Missing == nil {
		return nil
	}
	return &incomplete
}

// Merge makes the tables, figures and reports of all the folder's configs from their stored results. It goes by
// the recorded plans, and runs no job. If a job has failed or is pending, it writes nothing and returns an
// [IncompleteError], unless allowIncomplete is set; the reports and the manifest then say what is missing.
func (f *Folder) Merge(ctx context.Context, allowIncomplete bool) (Conclusion, error) {
	plans, err := f.plans()
	if err != nil {
		return Conclusion{}, err
	}
	var required []*plan.Plan
	if !allowIncomplete {
		required = plans
	}
	conclusion, _, err := f.merge(ctx, plans, required, func(*collected) role { return own })
	for _, p := range plans {
		if reasons := p.Outdated(ctx); reasons != nil {
			f.logf("warning: %s is stale: %s since its jobs were planned; run it again", p.Name, reasons[0])
		}
	}
	return conclusion, err
}

// merge writes the plans' files if the required ones are complete. It also returns those that have no pending job.
func (f *Folder) merge(
	ctx context.Context, plans, required []*plan.Plan, roleOf func(*collected) role,
) (conclusion Conclusion, settled []*plan.Plan, err error) {
	all, err := f.collectAll(ctx, plans, required)
	defer closeAll(all)
	if err != nil {
		return Conclusion{}, nil, err
	}
	for _, c := range all {
		if c.counts[Pending] == 0 {
			settled = append(settled, c.plan)
		}
	}
	conclusion, err = f.write(ctx, all, roleOf)
	return conclusion, settled, err
}

func (f *Folder) collectAll(ctx context.Context, plans, required []*plan.Plan) (all []*collected, err error) {
	l, err := f.ledger(ctx)
	if err != nil {
		return nil, err
	}
	defer l.release()
	err = f.checkComplete(ctx, l, required)
	for i := 0; i < len(plans) && err == nil; i++ {
		var c *collected
		c, err = f.collect(ctx, l, plans[i])
		all = append(all, c)
	}
	return all, err
}

// Finish is the merge that follows [Folder.Run]. It leaves the failed jobs out of the tables, and leaves the files
// of other configs alone while they have pending jobs, which another process may be working on. For a plan from
// [Folder.Submitted] with a job that has no result, it writes nothing and returns an [IncompleteError].
func (f *Folder) Finish(ctx context.Context, p Plan) (Conclusion, error) {
	var required []*plan.Plan
	if p.submitted != nil {
		required = p.configs
	}
	roleOf := func(c *collected) role {
		if slices.ContainsFunc(p.configs, c.plan.Same) {
			return own
		} else if c.counts[Pending] > 0 {
			return unsettled
		}
		return other
	}
	for {
		plans, planErr := f.plans()
		conclusion, settled, err := f.merge(ctx, plans, required, roleOf)
		if err != nil || !f.isOvertaken(ctx, settled) {
			f.logOtherBuilds(p, plans)
			return conclusion, cmp.Or(err, planErr, f.checkRecorded(p, plans))
		}
	}
}

func (f *Folder) logOtherBuilds(p Plan, recorded []*plan.Plan) {
	var names []string
	for _, r := range recorded {
		if !slices.ContainsFunc(p.configs, func(c *plan.Plan) bool { return c.Program.SameCode(r.Program) }) {
			names = append(names, r.Name)
		}
	}
	if names != nil {
		f.logf("warning: the report also holds what another build of flowtopo computed: %s", strings.Join(names, ", "))
	}
}

func (f *Folder) checkRecorded(p Plan, recorded []*plan.Plan) error {
	for _, c := range p.configs {
		if !slices.ContainsFunc(recorded, c.Same) {
			return fmt.Errorf("another run has put its own config %s in %s meanwhile, so the tables are not this one's; "+
				"its jobs are stored, and running it again makes them", c.Name, f.dir)
		}
	}
	return nil
}

// isOvertaken reports whether another process has finished a config since the merge began. Its report may have been
// written first, and replaced by an older state.
func (f *Folder) isOvertaken(ctx context.Context, settled []*plan.Plan) bool {
	plans, _ := f.plans() // Finish reports a damaged one
	plans = slices.DeleteFunc(plans, func(p *plan.Plan) bool { return slices.ContainsFunc(settled, p.Same) })
	if len(plans) == 0 {
		return false
	}
	l, err := f.ledger(ctx)
	defer l.release()
	return err == nil && slices.ContainsFunc(plans, func(p *plan.Plan) bool { return l.count(p)[Pending] == 0 })
}
