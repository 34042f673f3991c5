// Package recording reads signals from files as devices and spreadsheets write them.
package recording

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"

	"flowtopo/signal"
)

// The limits on what is read.
const (
	MaxSamples       = 20_000_000
	MaxBytes   int64 = 4 << 30
)

// Recording is a signal, with how its file was understood.
type Recording struct {
	Signal   signal.Signal
	Units    []string // one per channel; empty where the file gives none
	Warnings []string
}

// ReadFile reads the file at path.
func ReadFile(ctx context.Context, path string, options Options) (*Recording, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(ctx, file, path, options)
}

// Read reads a file that messages call name.
func Read(_ context.Context, r io.Reader, name string, options Options) (*Recording, error) {
	records, err := csv.NewReader(r).ReadAll()
	if err != nil || len(records) < 2 {
		return nil, fmt.Errorf("%s: not a CSV file with a header and data (%w)", name, err)
	}
	header, records := records[0], records[1:]
	if options.Rows.To > 0 {
		records = records[:min(options.Rows.To, len(records))]
	}
	records = records[min(options.Rows.From, len(records)):]
	if options.Columns == nil {
		options.Columns = header
	}
	x := signal.New(len(records), options.Columns...)
	x.Rate = options.Rate
	for c, column := range x.Channels {
		at := slices.Index(header, column)
		if at < 0 {
			return nil, fmt.Errorf("%s has no column %q: see %s", name, column, options.name("columns"))
		}
		for i, record := range records {
			if x.At(i)[c], err = strconv.ParseFloat(record[at], 64); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", name, options.Rows.From+i+2, err)
			}
		}
	}
	return &Recording{Signal: x, Units: make([]string, x.Dim())}, x.Check(1)
}

// WriteCSV writes the recording's time column, if it has one, and then the channels of x, a row per sample.
func (r *Recording) WriteCSV(w io.Writer, x signal.Signal) error {
	out := csv.NewWriter(w)
	if err := out.Write(x.Channels); err != nil {
		return err
	}
	record := make([]string, x.Dim())
	for i := range x.Len() {
		for c, v := range x.At(i) {
			record[c] = strconv.FormatFloat(v, 'g', -1, 64)
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
