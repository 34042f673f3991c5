package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets"
	"flowtopo/datasets/recording"
	"flowtopo/internal/cyclescore"
	"flowtopo/param"
	"flowtopo/signal"
)

const tolerance = 0.1

// example is a signal with the truth about its cycles. With neither labels nor a count it has none.
type example struct {
	kind             string
	recorded, varied bool
	masked           bool    // the labelled rhythm is not the plainest, so it takes a hint
	period           float64 // set by finish
	channels         [][]float64
	labels           []cyclescore.Labels // any of which is right, as steps and strides are
	count            int                 // of repetitions, where only that is known
	tone             float64             // the period of a steady tone that was added, if any was
}

func (e example) cyclic() bool { return e.labels != nil || e.count > 0 }

// finish standardises the channels, and notes the period.
func (e *example) finish() {
	for _, values := range e.channels {
		unit(values)
	}
	e.period = e.scale()
}

// scale returns the length of a cycle, or for a signal without one a length by which to size nuisances.
func (e example) scale() float64 {
	switch n := float64(len(e.channels[0])); {
	case e.labels != nil:
		return e.labels[0].Period()
	case e.count > 0:
		return n / float64(e.count)
	default:
		return min(n/26, 29)
	}
}

// usable reports whether enough of the signal is labelled to judge by.
func (e example) usable() bool {
	for _, labels := range e.labels {
		switch labels := labels.(type) {
		case cyclescore.Events:
			return len(labels) >= cyclescore.FewestEvents
		case cyclescore.Periods:
			turns := 0.0
			for _, period := range labels {
				if period > 0 {
					turns += 1 / period
				}
			}
			return turns >= 2.3
		}
	}
	return true
}

// judge returns the F1 of the cycles in some share of the signal, and a verdict on each if the labels allow one.
func (e example) judge(cycles []cyclescore.Span, share float64) (f1 float64, verdicts []cyclescore.Verdict) {
	for _, labels := range e.labels {
		s := labels.Cycles(cycles, tolerance)
		if s.Recall = min(s.Recall/share, 1); s.F1() > f1 {
			f1, verdicts = s.F1(), s.Verdicts
		}
	}
	for _, want := range []int{e.count, e.count - 1} { // so many repetitions have one fewer intervals
		if want > 0 {
			f1 = max(f1, float64(min(len(cycles), want))/float64(max(len(cycles), want)))
		}
	}
	return f1, verdicts
}

func channelsOf(x signal.Signal) (channels [][]float64) {
	for c := range x.Dim() {
		channels = append(channels, x.Channel(c))
	}
	return channels
}

// simulate returns so many examples of each family, and of the oscillators among the built-in data sets.
func simulate(ctx context.Context, count int) ([]example, error) {
	var all []example
	for k := range count {
		for f, family := range simulations {
			d := dice{rand.New(rand.NewPCG(uint64(f), uint64(k)))}
			e := family.make(d)
			if !e.usable() {
				continue
			}
			if e.kind = family.kind; e.cyclic() {
				d.spoil(&e)
			}
			all = append(all, e)
		}
		if k%2 == 0 {
			e, err := orbit(ctx, k/2)
			if err != nil {
				return nil, err
			}
			all = append(all, e)
		}
	}
	return all, nil
}

func orbit(ctx context.Context, k int) (example, error) {
	d := dice{rand.New(rand.NewPCG(uint64(len(simulations)), uint64(k)))}
	name := []string{"rossler", "van-der-pol", "wandering-loop", "chirp", "rossler", "hamiltonian", "pedalling"}[k%7]
	dataset, err := datasets.Registry().New(name, param.Setting{Name: "snr_db", Value: fmt.Sprint(int(d.size(3, 48)) - 7)})
	if err != nil {
		return example{}, err
	}
	data, err := dataset.Load(ctx, datasets.Draw{Seed: 1, Repeat: k})
	if err != nil {
		return example{}, err
	}
	e := example{kind: "orbits", channels: channelsOf(data.Observed),
		labels: []cyclescore.Labels{cyclescore.FromPhase(data.Phase)}}
	if d.chance(0.25) {
		e.channels = e.channels[:1]
	}
	return e, nil
}

// readRecordings reads the recordings that a folder's manifest.csv lists by file, kind, rate and truth.
func readRecordings(ctx context.Context, folder string, masked []string) (all []example, err error) {
	rows, err := readRows(filepath.Join(folder, "manifest.csv"))
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		path := filepath.Join(folder, row[0])
		read, err := recording.ReadFile(ctx, path, recording.Options{})
		if err != nil {
			return nil, err
		}
		e := example{kind: row[1], recorded: true, masked: slices.Contains(masked, row[1]), channels: channelsOf(read.Signal)}
		if err := e.label(strings.TrimSuffix(path, ".csv"), row[3]); err != nil {
			return nil, fmt.Errorf("the labels of %s: %w", path, err)
		}
		all = append(all, e)
	}
	return all, nil
}

// label reads a truth: events, period, period:1or2 (twice the period is right too), count:N, or anything else for none.
func (e *example) label(stem, truth string) (err error) {
	form, detail, _ := strings.Cut(truth, ":")
	if form == "count" {
		e.count, err = strconv.Atoi(detail)
	}
	if form != "events" && form != "period" {
		return err
	}
	rows, err := readRows(stem + "." + form + ".csv")
	events, periods := cyclescore.Events{}, make(cyclescore.Periods, len(e.channels[0]))
	for _, row := range rows {
		var at, period float64
		if _, err := fmt.Sscan(row[0]+" "+row[len(row)-1], &at, &period); err != nil {
			return err
		}
		events = append(events, at)
		for i := int(at); form == "period" && i < len(periods); i++ {
			periods[i] = period
		}
	}
	if e.labels = []cyclescore.Labels{events}; form == "period" {
		e.labels[0] = periods
	}
	if detail == "1or2" {
		e.labels = append(e.labels, periods.Pairs()...)
	}
	return err
}

// readRows returns the rows of a CSV file below its header.
func readRows(path string) ([][]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	return rows[min(1, len(rows)):], err
}

// variations returns so many variations of each recording.
func variations(recordings []example, count int) (all []example) {
	for r, e := range recordings {
		for k := range count {
			if v := (dice{rand.New(rand.NewPCG(uint64(1000+r), uint64(k)))}).vary(e); v.usable() {
				all = append(all, v)
			}
		}
	}
	return all
}
