package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
)

// result is the measurements of one trial. Bars that differ from a peer's end the run, so it has none of those.
type result struct {
	trial
	ours, theirs timing
	against      string // empty if there is no rival
}

// runs is how often a short command is timed, on one core and on all.
const runs = 9

func (b *bench) file(name string) string { return filepath.Join(b.scratch, name) }

func (b *bench) measure(ctx context.Context, t trial) (r result, err error) {
	r.trial = t
	if r.ours, err = b.timeFlowtopo(ctx, t); err != nil {
		return r, err
	}
	switch other := t; t.rival {
	case peers:
		r.against, r.theirs, err = b.fastestPeer(ctx, t, r.ours.output)
	case rips:
		other.filtration, r.against = "rips", "Rips"
		r.theirs, err = b.timeFlowtopo(ctx, other)
	case tenth:
		other.samples /= 10
		r.against = fmt.Sprint(grouped(other.samples), " samples")
		r.theirs, err = b.timeFlowtopo(ctx, other)
	case nobody:
	}
	r.ours.output, r.theirs.output = "", ""
	return r, err
}

// timeFlowtopo gives the median CPU time on one core, and the least wall time on all, since other work on the machine
// can only add to that. A large input is run once, on all cores.
func (b *bench) timeFlowtopo(ctx context.Context, t trial) (timing, error) {
	if err := t.write(ctx, b, b.file("points.csv"), t.rows()); err != nil {
		return timing{}, err
	}
	args := append([]string{b.flowtopo}, t.arguments(b.file("points.csv"))...)
	if t.isLarge() {
		return job{args: args}.run(ctx)
	}
	one, all := make([]timing, runs), make([]timing, runs)
	for i := range runs {
		var errOne, errAll error
		one[i], errOne = job{args: args, environment: []string{"GOMAXPROCS=1"}}.run(ctx)
		all[i], errAll = job{args: args}.run(ctx)
		if err := cmp.Or(errOne, errAll); err != nil {
			return timing{}, err
		}
	}
	slices.SortFunc(one, func(p, q timing) int { return cmp.Compare(p.cpu, q.cpu) })
	median := one[runs/2]
	median.wall = slices.MinFunc(all, func(p, q timing) int { return cmp.Compare(p.wall, q.wall) }).wall
	return median, nil
}
