package main

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"flowtopo/signal"
)

//go:embed gudhi.py
var gudhiScript string

// result is the measurements of one trial. A peer that was not run has no outcome.
type result struct {
	trial
	stages
	process       timing // flowtopo, from the file to the bars
	ripser, gudhi timing
	collapsed     bool // GUDHI was faster with edge collapse
}

// measure runs one trial. Bars that differ are an error.
func (b *bench) measure(ctx context.Context, t trial) (result, error) {
	r := result{trial: t}
	x, err := t.load(ctx, t.samples)
	if err != nil {
		return r, err
	}
	if r.process, err = b.runFlowtopo(ctx, t, x); err != nil {
		return r, err
	}
	ours, err := parseBars(r.process.output)
	switch {
	case err != nil:
	case t.contest == sameEdges:
		err = b.compareOnEdges(ctx, &r, ours)
	case t.contest == samePoints:
		err = b.compareOnPoints(ctx, &r, ours, x)
	}
	r.process.output, r.ripser.output, r.gudhi.output = "", "", ""
	return r, err
}

func pointsText(x signal.Signal) []byte {
	var text []byte
	for i, value := range x.Values {
		text = append(strconv.AppendFloat(text, value, 'g', -1, 64), ',')
		if (i+1)%x.Dim() == 0 {
			text[len(text)-1] = '\n'
		}
	}
	return text
}

func (b *bench) runFlowtopo(ctx context.Context, t trial, x signal.Signal) (timing, error) {
	columns := strings.Join(x.Channels, ",")
	if err := os.WriteFile(b.file("points.csv"), append([]byte(columns+"\n"), pointsText(x)...), 0o600); err != nil {
		return timing{}, err
	}
	args := []string{b.flowtopo, "persistence", b.file("points.csv"), "--columns", columns, "--method", t.filtration}
	for _, setting := range t.settings() {
		args = append(args, "--"+setting.Name, setting.Value)
	}
	runs := make([]timing, t.repeats())
	for i := range runs {
		var err error
		if runs[i], err = (job{args: args}).run(ctx); err != nil {
			return timing{}, err
		}
	}
	slices.SortFunc(runs, func(p, q timing) int { return cmp.Compare(p.seconds, q.seconds) })
	return runs[len(runs)/2], nil
}

func (b *bench) compareOnEdges(ctx context.Context, r *result, ours []bar) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	only := "^" + regexp.QuoteMeta(r.name()) + "$"
	child, err := job{args: []string{self, "-stages", b.scratch, "-recording", b.recording, "-cases", only}}.run(ctx)
	if err == nil {
		err = json.Unmarshal([]byte(child.output), &r.stages)
	}
	if err != nil {
		return err
	}

	ripser := job{[]string{"ripser", "--format", "lower-distance", b.file("edges.txt")}, b.timeCap, b.memoryCap, true}
	if r.ripser, err = ripser.run(ctx); err != nil {
		return err
	}
	if r.ripser.outcome == finished {
		theirs, err := parseRipser(r.ripser.output)
		if err = cmp.Or(err, checkEqual(asRipserPrints(ours), theirs)); err != nil {
			return fmt.Errorf("against Ripser: %w", err)
		}
	}
	return b.bestOfGUDHI(ctx, r, ours)
}

// bestOfGUDHI stops a run that is already slower than a peer that finished, unless it is quick anyway.
func (b *bench) bestOfGUDHI(ctx context.Context, r *result, ours []bar) error {
	const (
		quick              = 2 * time.Second
		trianglesPerSecond = 5e6 // several times what GUDHI manages without collapse
	)
	limit := b.timeCap
	for _, mode := range []string{"collapse", "plain"} {
		for _, peer := range []timing{r.ripser, r.gudhi} {
			if peer.outcome == finished {
				limit = min(limit, max(quick, time.Duration(1.1*peer.seconds*float64(time.Second))))
			}
		}
		if mode == "plain" && r.Triangles > trianglesPerSecond*limit.Seconds() {
			break
		}
		args := []string{b.python, "-c", gudhiScript, b.file("edges.f64"), fmt.Sprint(r.Radius), mode}
		run, err := job{args, limit, b.memoryCap, true}.run(ctx)
		if err == nil && run.outcome == finished {
			seconds, _, _ := strings.Cut(run.output, "\n")
			theirs, parseErr := parseBars(run.output)
			run.seconds, err = strconv.ParseFloat(seconds, 64)
			err = cmp.Or(err, parseErr, checkEqual(ours, theirs))
		}
		if err != nil {
			return fmt.Errorf("against GUDHI: %w", err)
		}
		if mode == "collapse" || run.outcome == finished && (r.gudhi.outcome != finished || run.seconds < r.gudhi.seconds) {
			r.gudhi, r.collapsed = run, mode == "collapse"
		}
	}
	return nil
}

func (b *bench) compareOnPoints(ctx context.Context, r *result, ours []bar, x signal.Signal) error {
	err := os.WriteFile(b.file("points.txt"), pointsText(x), 0o600)
	if err == nil {
		ripser := job{[]string{"ripser", "--format", "point-cloud", b.file("points.txt")}, 2 * b.timeCap, b.memoryCap, false}
		r.ripser, err = ripser.run(ctx)
	}
	if err != nil || r.ripser.outcome != finished {
		return err
	}
	for i := range ours {
		floats.Scale(2, ours[i][1:]) // from radii to diameters
	}
	theirs, err := parseRipser(r.ripser.output)
	slack := 2e-5 * floats.Norm(x.Values, math.Inf(1)) * math.Sqrt(float64(x.Dim())) // six digits of any distance
	if err = cmp.Or(err, checkClose(ours, theirs, slack)); err != nil {
		return fmt.Errorf("against Ripser: %w", err)
	}
	return nil
}

// fasterPeer returns the least time of a peer, and whether that is only a lower bound.
func (r result) fasterPeer() (seconds float64, isBound bool) {
	peers := slices.DeleteFunc([]timing{r.ripser, r.gudhi}, func(t timing) bool { return t.outcome == "" })
	// A peer that ran out of memory would have needed at least the time that it had taken by then.
	best := slices.MinFunc(peers, func(p, q timing) int { return cmp.Compare(p.seconds, q.seconds) })
	return best.seconds, best.outcome != finished
}
