package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/internal/rhythm"
)

// check writes, for each kind of recording, the mean F1 of the marks under the fitted ranking, and under one that has
// not seen the kind. A kind whose name starts with another's, as ecgnoise with ecg, is left out with it.
func (c *course) check(ctx context.Context, w io.Writer) error {
	var kinds, families []string
	for _, e := range c.examples {
		if e.recorded {
			kinds = append(kinds, e.kind)
		}
	}
	kinds = slices.Compact(slices.Sorted(slices.Values(kinds)))
	family := make([]int, len(kinds))
	for k, kind := range kinds {
		if k == 0 || !strings.HasPrefix(kind, families[len(families)-1]) {
			families = append(families, kind)
		}
		family[k] = len(families) - 1
	}
	without := make([]rhythm.Network, len(families))
	if err := parallel.For(ctx, len(families), 1, func(f, _ int) {
		kept := func(e example) bool { return !e.recorded || !strings.HasPrefix(e.kind, families[f]) }
		without[f] = finalTraining.fit(c.lessons(kept))
	}); err != nil {
		return err
	}
	fmt.Fprintln(w, "kind,fitted,left_out,fitted_with_hint,left_out_with_hint")
	for k, kind := range kinds {
		plain, hinted := c.score(kind, c.weights.Rhythm)
		unseen, unseenHinted := c.score(kind, without[family[k]])
		fmt.Fprintf(w, "%s,%.3f,%.3f,%.3f,%.3f\n", kind, plain, unseen, hinted, unseenHinted)
	}
	return nil
}

func (c *course) score(kind string, n rhythm.Network) (plain, hinted float64) {
	var plains, hints []float64
	for k, e := range c.examples {
		if e.recorded && !e.varied && e.kind == kind {
			plains, hints = append(plains, c.exams[k].plain.score(n)), append(hints, c.exams[k].hinted.score(n))
		}
	}
	return stat.Mean(plains, nil), stat.Mean(hints, nil)
}

// score returns the F1 of the option that a network picks. Where there is no cycle, it is 1 for picking none.
func (c choice) score(n rhythm.Network) float64 {
	chances := c.chances(n)
	if chances[len(c.options)] >= rhythm.MostNone {
		return c.none
	}
	return c.options[floats.MaxIdx(chances[:len(c.options)])].f1
}
