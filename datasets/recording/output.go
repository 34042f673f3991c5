package recording

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/npy"
	"flowtopo/datasets/internal/parquet"
	"flowtopo/datasets/internal/wav"
	"flowtopo/signal"
)

// Output is a format that a signal can be written in.
type Output string

// The outputs, each spelled as the ending that asks for it.
const (
	CSV       Output = ".csv"
	TSV       Output = ".tsv"
	JSON      Output = ".json"    // a list of records
	JSONLines Output = ".jsonl"   // a record a line
	NPY       Output = ".npy"     // the channels alone, as samples by channels
	WAV       Output = ".wav"     // the channels alone, as 32-bit floats that are not scaled
	Parquet   Output = ".parquet" // with the rate in its metadata
)

var (
	outputs = []Output{CSV, TSV, JSON, JSONLines, NPY, WAV, Parquet}
	// unwritten has the endings of other formats, which CSV must not pass for.
	unwritten = strings.Fields(".npz .xlsx .xls .ods .mat .zip .edf .bdf .hea .c3d .flac .mp3 .ogg .h5 .hdf5 .fit .feather")
)

// OutputOf returns the format that a file's name asks for, before any .gz. That is CSV unless the ending belongs to
// another format, and an error if that one cannot be written.
func OutputOf(name string) (Output, error) {
	ending := filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
	if slices.Contains(unwritten, ending) {
		return "", fmt.Errorf("%s cannot be written: end the name in one of %s", ending, strings.Trim(fmt.Sprint(outputs), "[]"))
	} else if slices.Contains(outputs, Output(ending)) {
		return Output(ending), nil
	}
	return CSV, nil
}

// CheckOutput tells beforehand why the recording cannot be written in a format, or what it would lose there.
func (r *Recording) CheckOutput(format Output) (warnings []string, err error) {
	x := r.Signal
	if format != WAV && format != NPY {
		return nil, nil
	}
	if r.Gaps > 0 && r.seconds != nil {
		warnings = append(warnings, fmt.Sprintf("a %s file holds no times, so the gaps will not show in it", format))
	}
	if format == NPY {
		return warnings, nil
	} else if x.Rate == 0 {
		return nil, errors.New("a WAV file needs a rate, and the recording has none")
	}
	rate, err := wav.WholeRate(x)
	if math.Abs(float64(rate)/x.Rate-1) > sameRate {
		warnings = append(warnings, fmt.Sprintf("a WAV file holds a whole rate, so it will say %d Hz for %.6g", rate, x.Rate))
	}
	if slices.ContainsFunc(x.Values, func(v float64) bool { return math.Abs(v) > 1 }) {
		warnings = append(warnings, "the WAV file will keep the values as they are, and a player clips those beyond ±1")
	}
	return warnings, err
}

// Write writes x in a format. Those that have named columns get the same ones as from [Recording.WriteCSV].
func (r *Recording) Write(w io.Writer, x signal.Signal, format Output) error {
	var time func(row int) string
	if r.times.heading != "" && x.Len() != len(r.times.ends) {
		return fmt.Errorf("cannot write %d samples beside %d times", x.Len(), len(r.times.ends))
	} else if r.times.heading != "" {
		time = func(row int) string { return strings.TrimPrefix(string(r.times.at(row)), "'") } // defused for spreadsheets
	}
	x.Rate = cmp.Or(x.Rate, r.Signal.Rate)
	switch format {
	case CSV:
		return r.writeDelimited(w, x, ',')
	case TSV:
		return r.writeDelimited(w, x, '\t')
	case JSON:
		return writeRecords(w, r.headings(x), time, x, [3]string{"[\n", ",\n", "\n]\n"})
	case JSONLines:
		return writeRecords(w, r.headings(x), time, x, [3]string{"", "\n", "\n"})
	case NPY:
		return npy.Write(w, x)
	case WAV:
		return wav.Write(w, x)
	case Parquet:
		return parquet.Write(w, r.headings(x), time, x)
	}
	return fmt.Errorf("the format %q is unknown", format)
}

// writeRecords writes an object for each sample. The frame is what stands before, between and after them.
func writeRecords(w io.Writer, headings []string, time func(row int) string, x signal.Signal, frame [3]string) error {
	quote := func(text string) []byte {
		quoted, _ := json.Marshal(text) // any string can be
		return quoted
	}
	var keys [][]byte
	for c, heading := range headings {
		if slices.Contains(headings[:c], heading) {
			heading = fmt.Sprintf("%s_%d", heading, c)
		}
		keys = append(keys, append(quote(heading), ':'))
	}
	line := []byte(frame[0])
	for i := range x.Len() {
		line = append(line, '{')
		if time != nil {
			stamp := []byte(time(i))
			if !json.Valid(stamp) || !cell.LooksNumeric(string(stamp)) {
				stamp = quote(string(stamp))
			}
			line = append(append(append(line, keys[0]...), stamp...), ',')
		}
		for c, v := range x.At(i) {
			line = append(appendNumber(append(line, keys[len(keys)-x.Dim()+c]...), v), ',')
		}
		line[len(line)-1] = '}'
		if _, err := w.Write(line); err != nil {
			return err
		}
		line = append(line[:0], frame[1]...)
	}
	_, err := io.WriteString(w, frame[2])
	return err
}
