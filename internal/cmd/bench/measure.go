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

const (
	turns     = 15
	quickPeer = 10 // the most seconds for which a peer is run again
)

// timer runs a program once.
type timer func() (timing, error)

func (b *bench) file(name string) string { return filepath.Join(b.scratch, name) }

func (b *bench) measure(ctx context.Context, t trial) (r result, err error) {
	r.trial = t
	if r.ours, err = b.runOnce(ctx, t); err != nil {
		return r, err
	}
	switch other := t; t.rival {
	case peers:
		var again timer
		if r.against, r.theirs, again, err = b.fastestPeer(ctx, t, r.ours.output); err == nil {
			r.ours, r.theirs, err = takeTurns(b.timer(ctx, t), seldom(r.theirs, again, t.peerEvery()))
		}
	case rips:
		other.filtration, r.against = "rips", "Rips"
		r.ours, r.theirs, err = takeTurns(b.timer(ctx, t), b.timer(ctx, other))
	case tenth:
		other.samples /= 10
		r.against = fmt.Sprint(grouped(other.samples), " samples")
		r.theirs, err = b.runOnce(ctx, other)
	case nobody:
	}
	r.ours.output, r.theirs.output = "", ""
	return r, err
}

// runOnce writes a trial's input, and runs it on all cores.
func (b *bench) runOnce(ctx context.Context, t trial) (timing, error) {
	if err := t.write(ctx, b, b.file("points.csv"), t.rows()); err != nil {
		return timing{}, err
	}
	return job{args: b.command(t)}.run(ctx)
}

func (b *bench) command(t trial) []string {
	return append([]string{b.flowtopo}, t.arguments(b.file("points.csv"))...)
}

// timer gives the CPU time on one core, and the wall time on all.
func (b *bench) timer(ctx context.Context, t trial) timer {
	return func() (timing, error) {
		one, errOne := job{args: b.command(t), environment: []string{"GOMAXPROCS=1"}}.run(ctx)
		all, errAll := job{args: b.command(t)}.run(ctx)
		one.wall = all.wall
		return one, cmp.Or(errOne, errAll)
	}
}

// peerEvery is the turns for which a peer's time stands. Our runs between two of a peer's come so close together that they
// all meet the machine in one state, so in the rows of the manual they alternate.
func (t trial) peerEvery() int {
	if t.brief {
		return 1
	}
	return 3
}

// seldom runs a peer at every few turns, and lets its last time stand for the others.
func seldom(last timing, again timer, every int) timer {
	turn := 0
	return func() (_ timing, err error) {
		if turn++; (turn-1)%every == 0 && last.cpu < quickPeer {
			last, err = again()
		}
		return last, err
	}
}

// takeTurns times two programs alternately, so that a machine whose speed drifts favours neither. Each gets its median
// CPU time, and its least wall time, since other work can only add to that.
func takeTurns(first, second timer) (_, _ timing, err error) {
	var times [2][turns]timing
	for turn := range turns {
		for k, run := range []timer{first, second} {
			if times[k][turn], err = run(); err != nil {
				return timing{}, timing{}, err
			}
		}
	}
	typical := func(all []timing) timing {
		slices.SortFunc(all, func(p, q timing) int { return cmp.Compare(p.cpu, q.cpu) })
		median := all[turns/2]
		median.wall = slices.MinFunc(all, func(p, q timing) int { return cmp.Compare(p.wall, q.wall) }).wall
		return median
	}
	return typical(times[0][:]), typical(times[1][:]), nil
}
