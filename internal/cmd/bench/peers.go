package main

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

//go:embed gudhi.py
var gudhiScript string

// withRipser stands for Ripser among the numbers of GUDHI's edge collapses.
const withRipser = -1

// fastestPeer returns the peer that took the least time on the trial's edge values. Each that finishes must have our bars.
func (b *bench) fastestPeer(ctx context.Context, t trial, output string) (name string, best timing, again timer, err error) {
	ours, err := parseBars(output)
	if err = cmp.Or(err, b.saveEdges(ctx, t)); err != nil {
		return "", best, nil, err
	}
	run := func(peer int, limit float64) (timing, error) {
		if peer == withRipser {
			return b.runRipser(ctx, limit, ours)
		}
		return b.runGUDHI(ctx, peer, limit, ours)
	}
	winner, best, err := race(t.collapses, b.timeCap.Seconds(), run)
	again = func() (timing, error) {
		t, err := run(winner, 10*quickPeer)
		if err == nil && t.outcome != finished {
			err = fmt.Errorf("%s did not finish a second time", name)
		}
		return t, err
	}
	switch winner {
	case withRipser:
		return "Ripser", best, again, err
	case 1:
		return "GUDHI, 1 collapse", best, again, err
	}
	return fmt.Sprintf("GUDHI, %d collapses", winner), best, again, err
}

// race runs Ripser, and GUDHI with ever more collapses for as long as they pay. Each is stopped once it is slower than
// one that finished. If none does, the limit doubles, so that no row goes unchecked.
func race(first int, limit float64, run func(peer int, limit float64) (timing, error)) (winner int, best timing, err error) {
	for ; ; limit *= 2 {
		needsTime := false
		for queue := []int{first, 1 - first, withRipser, 2}; len(queue) > 0; queue = queue[1:] {
			peer := queue[0]
			t, err := run(peer, cmp.Or(best.cpu, limit))
			if err != nil {
				return 0, best, err
			}
			needsTime = needsTime || t.outcome == overTime
			if t.outcome == finished && (best.outcome != finished || t.cpu < best.cpu) {
				if winner, best = peer, t; peer >= 2 {
					queue = append(queue, peer+1)
				}
			}
		}
		if best.outcome == finished {
			return winner, best, nil
		} else if !needsTime {
			return 0, best, errors.New("every peer ran out of memory: raise -memory")
		}
	}
}

// runRipser takes off the time of a run that only reads the input.
func (b *bench) runRipser(ctx context.Context, limit float64, ours []bar) (timing, error) {
	args := []string{"ripser", "--format", "lower-distance", b.file("edges.txt")}
	reading, err := job{args: append(args, "--dim", "0", "--threshold", "0")}.run(ctx)
	if err != nil {
		return reading, err
	}
	t, err := job{args: args, cpuCap: reading.cpu + limit, memoryCap: b.memoryCap}.run(ctx)
	if err != nil || t.outcome != finished {
		return t, err
	}
	const resolution = 0.001 // of the two times, whose difference could else be 0 or less
	t.cpu = max(t.cpu-reading.cpu, resolution)
	theirs, err := parseRipser(t.output)
	if err = cmp.Or(err, checkEqual(asRipserPrints(ours), theirs)); err != nil {
		return t, fmt.Errorf("against Ripser: %w", err)
	}
	return t, nil
}

// runGUDHI leaves the clock to the script, so that starting Python and reading the input do not count.
func (b *bench) runGUDHI(ctx context.Context, collapses int, limit float64, ours []bar) (timing, error) {
	t, err := job{
		args:        []string{b.python, "-c", gudhiScript, b.file("edges.txt"), strconv.Itoa(collapses), fmt.Sprint(limit)},
		environment: []string{"OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"}, memoryCap: b.memoryCap,
	}.run(ctx)
	if err != nil || t.outcome != finished {
		return t, err
	}
	seconds, _, _ := strings.Cut(t.output, "\n")
	theirs, parseErr := parseBars(t.output)
	t.cpu, err = strconv.ParseFloat(seconds, 64)
	if err = cmp.Or(err, parseErr, checkEqual(ours, theirs)); err != nil {
		return t, fmt.Errorf("against GUDHI with %d collapses: %w", collapses, err)
	}
	return t, nil
}

func (b *bench) saveEdges(ctx context.Context, t trial) error {
	_, err := job{args: append(b.command(t), "--format", "lower-distance", "-o", b.file("edges.txt"))}.run(ctx)
	return err
}
