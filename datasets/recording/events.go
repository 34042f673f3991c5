package recording

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
	"flowtopo/datasets/internal/wfdb"
)

// Event is an instant that somebody has labelled.
type Event struct {
	Sample float64 // its position, counted from 0 at the start of the whole recording
	Symbol string  // such as "N" for a normal beat, or "+" for a change of rhythm
	Note   string  // such as "(AFIB"; mostly empty
}

// EventOptions says which events to take, and in what unit. The zero value takes the beats as the file counts them.
type EventOptions struct {
	All bool // also what is no beat: changes of rhythm, noise, the marks of waves, comments
	// Rate is that of the signal whose samples are to be counted. It matters where the events have a clock of their
	// own, or the record's channels differ in rate. The events' clock is stated in their file, or else in the record's
	// header beside it; with neither, it is taken to be the signal's.
	Rate float64
}

// ErrNoEvents is wrapped by the error for a file that is no annotation file, and so may be a table for [ReadFile].
var ErrNoEvents = wfdb.ErrNoAnnotations

// ReadEvents reads a WFDB annotation file, such as 100.atr. An error begins with the path.
func ReadEvents(ctx context.Context, path string, options EventOptions) ([]Event, error) {
	var events []Event
	err := withFile(ctx, path, func(f *table.File) error {
		content, err := f.Bytes()
		if err != nil {
			return err
		}
		annotations, clock, err := wfdb.ParseAnnotations(content)
		if err != nil {
			return err
		}
		if header, missing := f.Companion(headerName(path)); missing == nil && !limit.IsRate(clock) {
			clock, _ = wfdb.FrameRate(header) // a header is a help, and the events stand without it
		}
		scale := 1.0
		if options.Rate > 0 && limit.IsRate(clock) {
			scale = options.Rate / clock
		}
		for _, a := range annotations {
			if a.Beat || options.All {
				events = append(events, Event{float64(a.Time) * scale, a.Symbol, cell.Tidy(cell.Legible(a.Note))})
			}
		}
		if events == nil && annotations != nil {
			return errors.New("none of its annotations is a beat")
		}
		return nil
	})
	return events, err
}

// headerName returns the name of the WFDB header that a file would belong to.
func headerName(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name)) + ".hea"
}
