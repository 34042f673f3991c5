// Package recording reads signals from files as devices and programs write them: delimited text, JSON, .xlsx
// workbooks, NumPy arrays and archives, MAT, Parquet, EDF and BDF, WFDB, C3D, WAV and FLAC, plain or gzipped. It goes
// by the content, never by the file's name.
//
// [ReadFile] and [Read] find the table, choose the channels and settle the rate; [Options] overrules them. Whatever
// they skip, guess or repair is told in the [Recording]'s warnings. A missing value is an error that names its
// place. docs/inputs.md has the rules and the limits.
package recording

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"flowtopo/datasets/internal/column"
	"flowtopo/datasets/internal/table"
	"flowtopo/signal"
)

// Recording is a signal, with how its file was understood.
type Recording struct {
	Signal   signal.Signal // its channels are named without their units; its rate is 0 if unknown
	Units    []string      // one per channel; empty where the file gives none
	Warnings []string      // what was skipped, guessed or repaired, a line each

	Columns    []Column // all that the file has
	Chosen     []int    // for each channel, its index in Columns
	TimeColumn int      // the index in Columns of the times; -1 if there are none
	Preamble   int      // the number of lines before the names, or before the data if there are none
	Gaps       int      // the number of places where samples are missing, even if resampling has bridged them
	Distances  bool     // the rows are those of a matrix of distances, whole or a triangle; never if Options.Use is Series

	// These are for people, and their wording may change.
	Format     string // such as "text, separated by tabs"
	Reason     string // why these channels were chosen
	RateSource string // where the rate comes from; empty if it is unknown

	times   stamps
	seconds []float64 // of each sample since the first; nil if the samples are taken as evenly spaced
}

// Column is one column of a file.
type Column struct {
	Heading string  // as the file has it, or else made from the position, such as "column2"
	Role    string  // "numbers", "time", "counter", "label", "magnitude", "text" or "empty"
	Rate    float64 // roughly, if the file's columns differ in rate; else 0
}

// ReadFile reads the file at path. An error in the file begins with the path.
func ReadFile(ctx context.Context, path string, options Options) (*Recording, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, located(path, err)
	}
	defer file.Close()
	return read(ctx, file, path, filepath.Dir(path), options)
}

// Read reads a file from r, which need not be able to seek. An error in the file begins with name. A WFDB header
// needs [ReadFile], which finds the signal files beside it.
func Read(ctx context.Context, r io.Reader, name string, options Options) (*Recording, error) {
	return read(ctx, r, name, "", options)
}

func read(ctx context.Context, r io.Reader, name, folder string, options Options) (*Recording, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	f, zipped, err := unpack(ctx, r, folder)
	if err != nil {
		return nil, located(name, err)
	}
	defer f.Close()
	job := &reading{Options: options, id: -1}
	if job.table, err = open(f, options); err == nil {
		err = job.run(ctx)
	}
	if header := headerBeside(f, name); header != "" && err != nil && ctx.Err() == nil {
		err = fmt.Errorf("this is a signal file of a WFDB record; open its header, %s", header)
	} else if header != "" {
		job.warn("this is a signal file of a WFDB record; its header, %s, has the names, the scale and the rate", header)
	}
	if err != nil {
		return nil, located(name, err)
	}
	result := job.result // a copy, which does not keep the table alive
	if zipped {
		result.Format = "gzipped " + result.Format
	}
	return &result, nil
}

// located names the file once.
func located(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// reading is the work of turning a table into a recording.
type reading struct {
	Options
	table   *table.Table
	survey  column.Survey
	id      int         // the column by whose value the rows were chosen, or -1
	set     column.Set  // of the channels
	group   table.Group // of the channels
	cursor  table.Cursor
	elapsed []float64 // each row's time since the first, in the file's unit; nil without a time column
	result  Recording
}

func (r *reading) run(ctx context.Context) error {
	r.result = Recording{Format: r.table.Format, Preamble: r.table.Preamble, Warnings: slices.Clip(r.table.Warnings)}
	if err := r.chooseRows(); err != nil {
		return err
	}
	if err := r.chooseChannels(); err != nil {
		return err
	}
	if err := r.collect(ctx); err != nil {
		return err
	}
	r.dropLateLabels()
	if err := r.fill(); err != nil {
		return err
	}
	if err := r.judgeMatrix(); err != nil {
		return err
	}
	return r.settleRate()
}

func (r *reading) warn(format string, args ...any) {
	r.result.Warnings = append(r.result.Warnings, fmt.Sprintf(format, args...))
}
