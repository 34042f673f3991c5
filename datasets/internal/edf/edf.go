// Package edf reads the European Data Format (Kemp et al., 1992), its extension EDF+ (Kemp and Olivan, 2003), and
// BioSemi's BDF, which has samples of 24 bits.
package edf

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/packed"
	"flowtopo/datasets/internal/table"
)

const (
	edfMagic   = "0       "
	bdfMagic   = "\xffBIOSEMI"
	blockBytes = 256 // the header has one such block for the file, and one for each signal
)

// Format is EDF and BDF.
type Format struct{}

// Matches tells EDF from a table that begins with 0 by the date of the recording, and by having no lines.
func (Format) Matches(f *table.File) bool {
	start := f.Start(blockBytes)
	return f.Begins(bdfMagic) || f.Begins(edfMagic) && len(start) > 176 && !bytes.ContainsAny(start, "\r\n") &&
		bytes.ContainsAny(start[168:176], ".:/-") && cell.KindOf(strings.TrimSpace(string(start[168:176]))) != cell.Number
}

// signal is where a signal lies in a record, and how its whole numbers are scaled.
type signal struct {
	label, unit       string
	offset, samples   int
	physical, digital [2]float64 // the ends of its range
}

// scale rounds only once if the ends are whole numbers, so that 583 steps of 0.001 are 0.583.
func (s *signal) scale(sample float64) float64 {
	return (s.physical[0]*(s.digital[1]-sample) + s.physical[1]*(sample-s.digital[0])) / (s.digital[1] - s.digital[0])
}

func (s signal) isAnnotations() bool {
	return s.label == "EDF Annotations" || s.label == "BDF Annotations"
}

// file is a header, with the records after it.
type file struct {
	name        string
	sample      packed.Field
	signals     []signal
	clock       *signal // the annotations that time the records, if there may be pauses between them
	seconds     float64 // of a record
	records     int
	recordBytes int
	warnings    []string
}

// fields reads the texts of fixed width that make the header, and remembers the first that should be a number.
type fields struct {
	rest []byte
	err  error
}

func (f *fields) text(width int) string {
	text := cell.Tidy(cell.Legible(string(f.rest[:width])))
	f.rest = f.rest[width:]
	return text
}

func (f *fields) number(width int, what string) float64 {
	text := f.text(width)
	value, ok := table.Finite(parse(text))
	if !ok && f.err == nil {
		f.err = fmt.Errorf("the header is damaged: %s is %s", what, cell.Quote(text))
	}
	return value
}

func (f *fields) count(width int, what string, least float64) int {
	value := f.number(width, what)
	if (value < least || value > math.MaxInt32 || value != math.Trunc(value)) && f.err == nil {
		f.err = fmt.Errorf("the header is damaged: %s is %v", what, value)
	}
	return int(value)
}

func parse(text string) float64 {
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

func readFields(content *io.SectionReader, size int) (*fields, error) {
	block, err := io.ReadAll(io.LimitReader(content, int64(size)))
	if err == nil && len(block) < size {
		err = errors.New("the file is cut short: it ends within its header")
	}
	return &fields{rest: block}, err
}

func readHeader(content *io.SectionReader) (*file, error) {
	h, err := readFields(content, blockBytes)
	if err != nil {
		return nil, err
	}
	f := &file{name: "EDF", sample: packed.Field{Size: 2}}
	if h.rest[0] == bdfMagic[0] {
		f.name, f.sample.Size = "BDF", 3
	}
	h.text(192) // the version, the patient, the recording, its start, and the header's length
	variant := h.text(44)
	f.records, f.seconds = h.count(8, "the number of records", -1), h.number(8, "the duration of a record")
	count := h.count(4, "the number of signals", 1)
	if h.err != nil {
		return nil, h.err
	} else if h, err = readFields(content, count*blockBytes); err != nil {
		return nil, err
	} else if err := f.readSignals(h, count); err != nil {
		return nil, err
	}
	if len(variant) > 4 && variant[3] == '+' {
		f.name += "+"
		if i := slices.IndexFunc(f.signals, signal.isAnnotations); i >= 0 && variant[4] == 'D' {
			f.clock = new(f.signals[i])
		}
	}
	f.signals = slices.DeleteFunc(f.signals, func(s signal) bool { return s.isAnnotations() || s.samples == 0 })
	if len(f.signals) == 0 {
		return nil, fmt.Errorf("this %s file holds only annotations, and no signal", f.name)
	} else if !limit.IsRate(1 / f.seconds) {
		return nil, fmt.Errorf("the header is damaged: the duration of a record is %v", f.seconds)
	}
	return f, f.countRecords(content.Size() - int64(count+1)*blockBytes)
}

// readSignals reads one field of all signals after another.
func (f *file) readSignals(h *fields, count int) error {
	f.signals = make([]signal, count)
	each := func(read func(s *signal)) {
		for i := range f.signals {
			read(&f.signals[i])
		}
	}
	scale := func(s *signal, what string) float64 {
		if s.isAnnotations() {
			return parse(h.text(8))
		}
		return h.number(8, what+" of "+cell.Quote(s.label))
	}
	each(func(s *signal) { s.label = h.text(16) })
	h.text(80 * count) // the transducers
	each(func(s *signal) { s.unit = h.text(8) })
	each(func(s *signal) { s.physical[0] = scale(s, "the physical minimum") })
	each(func(s *signal) { s.physical[1] = scale(s, "the physical maximum") })
	each(func(s *signal) { s.digital[0] = scale(s, "the digital minimum") })
	each(func(s *signal) {
		s.digital[1] = scale(s, "the digital maximum")
		if !s.isAnnotations() && (s.digital[0] == s.digital[1] || s.physical[0] == s.physical[1]) {
			s.physical, s.digital, s.unit = [2]float64{0, 1}, [2]float64{0, 1}, ""
			f.warnings = append(f.warnings, fmt.Sprintf("%s has an empty range, so its values are not scaled", cell.Quote(s.label)))
		}
	})
	h.text(80 * count) // the filters
	each(func(s *signal) {
		s.offset, s.samples = f.recordBytes, h.count(8, "the number of samples of "+cell.Quote(s.label), 0)
		f.recordBytes += s.samples * f.sample.Size
	})
	return h.err
}

// countRecords trusts the size of the file. A recorder that was stopped early leaves -1 in the header, or too many.
func (f *file) countRecords(size int64) error {
	held := int(size / int64(f.recordBytes))
	switch spare := size - int64(f.records)*int64(f.recordBytes); {
	case held == 0:
		return fmt.Errorf("the file is cut short: it holds %d bytes of samples, and one record takes %d", size, f.recordBytes)
	case f.records <= 0:
		f.records = held
	case held < f.records:
		f.warnings = append(f.warnings,
			fmt.Sprintf("the file is cut short: it holds %d of the %d records that its header promises", held, f.records))
		f.records = held
	case spare > 0:
		f.warnings = append(f.warnings,
			fmt.Sprintf("%d bytes after the %d records that the header promises were left out", spare, f.records))
	}
	return nil
}

// Open gives the signals in physical units. If the recording may have pauses, each rate also gets a column of times.
func (Format) Open(source *table.File) (*table.Table, error) {
	content, err := source.Whole()
	if err != nil {
		return nil, err
	}
	f, err := readHeader(content)
	if err != nil {
		return nil, err
	}
	t := &table.Table{Format: f.name, Warnings: f.warnings}
	for c, s := range f.signals {
		column := table.NumberColumn(s.label, s.unit)
		column.Group = t.GroupOf(table.Group{Rate: table.TidyRate(float64(s.samples) / f.seconds), Rows: s.samples * f.records})
		t.Columns, t.Signals = append(t.Columns, column), append(t.Signals, c)
	}
	for g := 0; g < len(t.Groups) && f.clock != nil; g++ {
		column := table.NumberColumn("time", "s")
		column.Group, column.Head = g, []float64{0, 1 / t.Groups[g].Rate}
		t.Columns = append(t.Columns, column)
	}
	t.Read = func(columns []int) (table.Cursor, error) {
		return f.cursor(bufio.NewReader(content), t.Groups[t.Columns[columns[0]].Group].Rows/f.records), nil
	}
	return t, nil
}

// cursor reads the signals that have so many samples in a record.
func (f *file) cursor(r io.Reader, samples int) table.Cursor {
	record, onset := make([]byte, f.recordBytes), 0.0
	load := func() (int, error) {
		_, err := io.ReadFull(r, record)
		if f.clock != nil {
			text, _, _ := bytes.Cut(record[f.clock.offset:][:f.clock.samples*f.sample.Size], []byte{0x14})
			onset = parse(string(text))
		}
		return samples, err
	}
	value := func(row, column int) float64 {
		if column >= len(f.signals) {
			return math.Round((onset+float64(row)*f.seconds/float64(samples))*1e9) / 1e9
		}
		s := &f.signals[column]
		return s.scale(f.sample.Value(record[s.offset+row*f.sample.Size:]))
	}
	return &table.Frames{Load: table.Repeat(f.records, load), Value: value}
}
