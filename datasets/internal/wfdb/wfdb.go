// Package wfdb reads the records of PhysioNet, as header(5), signal(5) and annot(5) of the WFDB Applications Guide
// describe them: a header, the signal files that it names, and annotation files.
package wfdb

import (
	"fmt"
	"io"
	"math"
	"slices"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

// Format is a record's header.
type Format struct{}

// Matches implements table.Format.
func (Format) Matches(f *table.File) bool { return isHeader(string(f.Start(8192))) }

func readHeader(r io.Reader) (header, error) {
	text, err := io.ReadAll(io.LimitReader(r, limit.LineBytes+1))
	if err != nil {
		return header{}, err
	} else if len(text) > limit.LineBytes {
		return header{}, limit.SizeError("the WFDB header", limit.LineBytes)
	}
	return parseHeader(cell.Legible(string(text)))
}

// FrameRate returns the frames per second of the header in r.
func FrameRate(r io.Reader) (float64, error) {
	h, err := readHeader(r)
	return h.rate, err
}

// The name of a segment or of a signal file that holds nothing.
const void = "~"

// readParts returns the record's header, and those of its segments, which for most records is the same one.
// A gap has no signals.
func readParts(f *table.File) (record header, parts []header, err error) {
	if record, err = readHeader(f); err != nil || record.segments == nil {
		return record, []header{record}, err
	}
	seen := map[string]bool{}
	for _, s := range record.segments {
		part := header{rate: record.rate, frames: s.frames}
		if s.name != void {
			if part, err = readSegment(f, s.name); err != nil {
				return record, nil, err
			}
		}
		if seen[s.name] || part.segments != nil || part.rate != record.rate || part.frames != s.frames {
			return record, nil, fmt.Errorf("the segment %s does not fit the record", cell.Quote(s.name))
		}
		parts, seen[s.name] = append(parts, part), s.name != void
	}
	return record, parts, nil
}

func readSegment(f *table.File, name string) (header, error) {
	defer f.Close()
	content, err := f.Companion(name + ".hea")
	if err != nil {
		return header{}, err
	}
	h, err := readHeader(content)
	if err != nil {
		return h, fmt.Errorf("the segment %s: %w", cell.Quote(name), err)
	}
	return h, nil
}

// Files returns the names of the files that a header refers to, all of which are in its folder.
func Files(f *table.File) (names []string, err error) {
	record, parts, err := readParts(f)
	for _, s := range record.segments {
		if s.name != void {
			names = append(names, s.name+".hea")
		}
	}
	for _, part := range parts {
		for _, s := range part.signals {
			names = append(names, s.file)
		}
	}
	slices.Sort(names)
	names = slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == void })
	for i := 0; i < len(names) && err == nil; i++ {
		_, err = f.Companion(names[i])
		f.Close()
	}
	return names, err
}

// Open gives the signals in physical units, each at its own rate. Segments are joined.
func (Format) Open(f *table.File) (*table.Table, error) {
	record, parts, err := readParts(f)
	if err != nil {
		return nil, err
	}
	// The first segment names the signals. If it is empty it is only a layout, and the others hold some of them.
	first := max(slices.IndexFunc(parts, func(h header) bool { return h.signals != nil }), 0)
	j := &joined{file: f, signals: parts[first].signals, parts: parts}
	if j.byName = record.segments != nil && parts[0].frames == 0; j.byName {
		j.parts = parts[1:]
	}
	frames, err := j.measure()
	if err != nil {
		return nil, err
	}
	t := &table.Table{Format: fmt.Sprintf("WFDB record, format %d", j.signals[0].coding), Read: j.read}
	if record.segments != nil {
		t.Format = fmt.Sprintf("WFDB record of %d segments", len(j.parts))
	}
	for c, s := range j.signals {
		column := table.NumberColumn(s.name, s.unit)
		column.Group = t.GroupOf(table.Group{Rate: record.rate * float64(s.perFrame), Rows: frames * s.perFrame})
		t.Columns, t.Signals = append(t.Columns, column), append(t.Signals, c)
	}
	if c := slices.IndexFunc(j.signals, func(s signal) bool { return s.uncalibrated }); c >= 0 && !j.byName {
		t.Warnings = []string{fmt.Sprintf("the header gives no gain for signal %d, so WFDB's usual %d was taken", c, defaultGain)}
	}
	return t, nil
}

// joined reads the segments of a record one after another.
type joined struct {
	file    *table.File
	signals []signal
	parts   []header // those still to come
	byName  bool

	columns  []int
	perFrame int
	playback *playback
	queues   [][]float64 // for each column, the samples from the cursor's block on
	rows     int         // in that block
	cursor   table.Frames
}

// measure checks each segment against its files, and returns the number of frames.
func (j *joined) measure() (int, error) {
	var held, gaps float64
	for i, part := range j.parts {
		if part.signals == nil {
			gaps += float64(part.frames)
			continue
		}
		r, err := openRecord(j.file, part)
		if j.file.Close(); err != nil {
			return 0, err
		}
		j.parts[i].frames, held = r.frames, held+float64(r.frames)
	}
	const mostGaps = 100 // beyond this a header alone would fill the memory
	if held == 0 || gaps > mostGaps*held || held+gaps > math.MaxInt32 {
		return 0, fmt.Errorf("the record has %.0f frames of samples and %.0f of gaps; open one of its segments", held, gaps)
	}
	return int(held + gaps), nil
}

func (j *joined) read(columns []int) (table.Cursor, error) {
	j.columns, j.perFrame, j.queues = columns, j.signals[columns[0]].perFrame, make([][]float64, len(columns))
	queueOf := make([]int, len(j.signals))
	for k, c := range columns {
		queueOf[c] = k
	}
	if j.byName && j.perFrame > math.MaxUint16 { // no signal file vouches for a layout
		return nil, fmt.Errorf("a frame of %d samples is beyond the limit", j.perFrame)
	}
	j.cursor = table.Frames{Load: j.load, Value: func(row, column int) float64 { return j.queues[queueOf[column]][row] }}
	return &j.cursor, nil
}

// load reads a frame. Its rows are those that every signal has reached.
func (j *joined) load() (int, error) {
	for k, queue := range j.queues {
		if len(queue) == j.rows {
			j.queues[k] = queue[:0]
		} else {
			j.queues[k] = queue[j.rows:]
		}
	}
	for j.playback == nil || j.playback.read == j.playback.frames {
		if err := j.nextSegment(); err != nil {
			return 0, err
		}
	}
	if err := j.playback.next(j.queues); err != nil {
		return 0, err
	}
	j.rows = math.MaxInt
	for k, t := range j.playback.tracks {
		for i := 0; t == nil && i < j.perFrame; i++ {
			j.queues[k] = append(j.queues[k], math.NaN())
		}
		j.rows = min(j.rows, len(j.queues[k]))
	}
	return j.rows, nil
}

func (j *joined) nextSegment() error {
	if j.playback != nil {
		j.cursor.Notes = append(j.cursor.Notes, j.playback.notes()...)
		skew := 0
		for k, t := range j.playback.tracks {
			if j.queues[k] = nil; t != nil {
				skew = max(skew, t.skew)
			}
		}
		if skew > 0 {
			j.cursor.Notes = append(j.cursor.Notes,
				fmt.Sprintf("the last %d rows were left out, because a skewed signal has no samples there", skew*j.perFrame))
		}
	}
	if j.file.Close(); len(j.parts) == 0 {
		return io.EOF
	}
	r, err := openRecord(j.file, j.parts[0])
	if j.parts = j.parts[1:]; err != nil {
		return err
	}
	wanted := make([]int, len(j.columns))
	for k, c := range j.columns {
		if wanted[k] = c; j.byName || c >= len(r.signals) {
			wanted[k] = slices.IndexFunc(r.signals, func(s signal) bool { return s.name == j.signals[c].name })
		}
		if i := wanted[k]; i >= 0 && (r.signals[i].perFrame != j.perFrame || r.signals[i].unit != j.signals[c].unit) {
			return fmt.Errorf("the signal %s changes its rate or unit in %s; open one segment",
				cell.Quote(j.signals[c].name), cell.Quote(r.signals[i].file))
		}
	}
	j.playback, err = r.play(wanted)
	return err
}
