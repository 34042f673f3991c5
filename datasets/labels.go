package datasets

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"flowtopo/datasets/recording"
)

// labels is a file's rows: where each label lies, and the period from there on if the file has that column.
type labels struct {
	at, periods []float64
	inSeconds   bool
}

// label gives the data the events or the periods of the labels' file, for the samples that were read.
func (f *file) label(ctx context.Context, data *Data, read *recording.Recording) error {
	l, err := readLabels(ctx, f.labels, read.Signal.Rate)
	switch {
	case err != nil:
		return unquoted(err, f.labels)
	case l.inSeconds && read.Signal.Rate == 0:
		return fmt.Errorf("%s: the labels are in seconds, but the recording's rate is unknown: give dataset.rate", f.labels)
	case !l.inSeconds && f.reading.Resample:
		return fmt.Errorf("%s: the labels count samples, which dataset.resample moves: give them in seconds", f.labels)
	}
	n := read.Signal.Len()
	l.place(read, f.reading.Rows.From)
	if l.periods == nil {
		data.Events = slices.DeleteFunc(slices.Compact(l.at), func(at float64) bool { return at < 0 || at >= float64(n) })
		if len(data.Events) == 0 {
			return fmt.Errorf("%s: no event lies within the %d samples of the recording", f.labels, n)
		}
		return nil
	}
	data.Periods = make([]float64, n)
	for i := range data.Periods {
		if k := sort.Search(len(l.at), func(k int) bool { return l.at[k] > float64(i) }); k > 0 {
			data.Periods[i] = l.periods[k-1]
		}
	}
	return nil
}

// place turns the labels into samples from the first that was read, which is row first of its file.
func (l *labels) place(read *recording.Recording, first int) {
	rate, n := read.Signal.Rate, read.Signal.Len()
	for k, at := range l.at {
		if !l.inSeconds {
			l.at[k] -= float64(first)
			continue
		}
		at -= float64(first) / rate
		before := max(sort.Search(n, func(i int) bool { return read.Time(float64(i)) > at })-1, 0) // a gap holds no samples
		if l.at[k] = float64(before) + (at-read.Time(float64(before)))*rate; before < n-1 {
			l.at[k] = min(l.at[k], float64(before+1))
		}
		if l.periods != nil {
			l.periods[k] *= rate
		}
	}
}

func readLabels(ctx context.Context, path string, rate float64) (labels, error) {
	events, err := recording.ReadEvents(ctx, path, recording.EventOptions{Rate: rate})
	if errors.Is(err, recording.ErrNoEvents) {
		return readLabelTable(ctx, path)
	}
	var l labels
	for _, e := range events {
		l.at = append(l.at, e.Sample)
	}
	slices.Sort(l.at)
	return l, err
}

// readColumns reads those of a table that have some names. It returns nil if one is not there.
func readColumns(ctx context.Context, path string, names ...string) (*recording.Recording, error) {
	options := recording.Options{Columns: names, ChannelsIn: "columns", OptionPrefix: "dataset."}
	read, err := recording.ReadFile(ctx, path, options)
	switch {
	case errors.Is(err, recording.ErrOption):
		return nil, nil
	case err != nil:
		cause, _, _ := strings.Cut(err.Error(), "; "+options.OptionPrefix) // the options that it advises are the recording's
		return nil, errors.New(cause)
	}
	return read, nil
}

func readLabelTable(ctx context.Context, path string) (labels, error) {
	// In the table that the command cycles writes, start is in samples and seconds is a length.
	for _, name := range []string{"sample", "start", "seconds", "time_s"} {
		read, err := readColumns(ctx, path, name, "period")
		if read == nil && err == nil {
			read, err = readColumns(ctx, path, name)
		}
		if err != nil {
			return labels{}, err
		}
		if read != nil {
			l := labels{at: read.Signal.Channel(0), inSeconds: name == "seconds" || name == "time_s"}
			if read.Signal.Dim() > 1 {
				l.periods = read.Signal.Channel(1)
			}
			return l, l.check(path)
		}
	}
	return labels{}, fmt.Errorf("%s: labels need a column that is named sample or seconds, or a WFDB annotation file", path)
}

func (l labels) check(path string) error {
	before := math.Inf(-1)
	for k, at := range l.at {
		switch {
		case at < before:
			return fmt.Errorf("%s: label %d, at %g, comes before the one above it", path, k+1, at)
		case l.periods != nil && l.periods[k] < 0:
			return fmt.Errorf("%s: the period of label %d is negative; 0 says that there is no cycle", path, k+1)
		}
		before = at
	}
	return nil
}
