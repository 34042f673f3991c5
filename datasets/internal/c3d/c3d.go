// Package c3d reads motion capture, as The C3D File Format User Guide of Motion Lab Systems describes it: the
// positions of markers, and analog channels at a multiple of their rate.
package c3d

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

const (
	blockBytes = 512
	key        = 0x50 // the second byte
	pointWords = 4    // x, y, z, and a residual that is negative if the marker was not seen
)

// Format is C3D.
type Format struct{}

// Matches looks for a processor's number where the first byte says that the parameters begin.
func (Format) Matches(f *table.File) bool {
	start := f.Start(blockBytes)
	if len(start) < blockBytes || start[0] < 2 || start[1] != key || !slices.Contains(start[:24], 0) {
		return false
	}
	at := (int(start[0])-1)*blockBytes + 3
	start = f.Start(at + 1)
	return len(start) > at && processor(start[at]) >= intel && processor(start[at]) <= mips
}

// file is what the header and the parameters say.
type file struct {
	parameters
	machine         processor
	data            *io.SectionReader
	points, analogs int
	perFrame        int     // samples of each analog channel
	scale           float64 // of the points; negative if all values are floats
	rate            float64
	frames          int
	warnings        []string
}

func readFile(content *io.SectionReader) (*file, error) {
	start, err := io.ReadAll(io.LimitReader(content, 2*256*blockBytes)) // both the parameters' place and length are a byte
	if err != nil {
		return nil, err
	}
	from := (int(start[0]) - 1) * blockBytes
	m := processor(start[from+3])
	word := func(n int) int { return int(m.word(start[2*(n-1):])) } // numbered from 1, as in the guide
	f := &file{machine: m, points: word(2), perFrame: word(10), scale: m.real(start[12:]), rate: m.real(start[20:])}
	dataStart, end := (word(9)-1)*blockBytes, len(start)
	if dataStart > from {
		end = min(end, dataStart)
	}
	if f.parameters, err = readParameters(start[from+4:end], m); err != nil {
		return nil, err
	}
	f.scale, f.rate = f.all("POINT:SCALE").number(0, f.scale), cmp.Or(f.all("POINT:RATE").number(0, 0), f.rate)
	f.rate, _ = strconv.ParseFloat(strconv.FormatFloat(f.rate, 'g', -1, 32), 64) // 59.94 as it was meant
	if f.perFrame > 0 {
		f.analogs = word(3) / f.perFrame
	}
	if dataStart <= from || f.analogs*f.perFrame != word(3) || !limit.IsRate(f.rate) || f.scale == 0 && f.points > 0 {
		return nil, errors.New("the C3D header is damaged: its rate, scale or sizes are impossible")
	} else if f.frameBytes() == 0 {
		return nil, errors.New("the C3D file has neither markers nor analog channels")
	}
	f.data = io.NewSectionReader(content, int64(dataStart), max(content.Size()-int64(dataStart), 0))
	return f, cmp.Or(limit.CheckColumns(3*f.points+f.analogs), f.countFrames(word(4), word(5)))
}

func (f *file) wordBytes() int {
	if f.scale < 0 {
		return 4
	}
	return 2
}

func (f *file) frameBytes() int { return (pointWords*f.points + f.analogs*f.perFrame) * f.wordBytes() }

// countFrames looks beyond the header if that has run out of its 16 bits.
func (f *file) countFrames(first, last int) error {
	held, promised := int(f.data.Size())/f.frameBytes(), last-first+1
	long := func(name string) int {
		p := f.all(name)
		return int(unsigned(p.number(0, 0)) + unsigned(p.number(1, 0))*(1<<16))
	}
	if end := long("TRIAL:ACTUAL_END_FIELD"); end >= math.MaxUint16 {
		promised = end - max(long("TRIAL:ACTUAL_START_FIELD"), 1) + 1
	} else if count := max(long("POINT:LONG_FRAMES"), long("POINT:FRAMES")); count > math.MaxUint16 {
		promised = count
	} else if last == math.MaxUint16 {
		promised = max(promised, held-f.paddingFrames(held))
	}
	if f.frames = min(held, promised); f.frames <= 0 {
		return table.CutShort(0, max(promised, 1))
	} else if held < promised {
		f.warnings = append(f.warnings, table.CutShort(held, promised).Error())
	}
	return nil
}

// paddingFrames counts the frames of zeros that fill up the last block.
func (f *file) paddingFrames(held int) (count int) {
	frame := make([]byte, f.frameBytes())
	for ; count < min(held, blockBytes/len(frame)); count++ {
		_, err := f.data.ReadAt(frame, int64((held-1-count)*len(frame)))
		if err != nil || slices.Max(frame) > 0 {
			break
		}
	}
	return count
}

// Open marks the markers as the signals, or else the analog channels. A marker that was not seen is missing.
func (Format) Open(source *table.File) (*table.Table, error) {
	content, err := source.Whole()
	if err != nil {
		return nil, err
	}
	f, err := readFile(content)
	if err != nil {
		return nil, err
	}
	t := &table.Table{Format: "C3D", Warnings: f.warnings}
	labels := f.all("POINT:LABELS")
	for p := range f.points {
		label := cmp.Or(labels.text(p), fmt.Sprint("point", p))
		for _, axis := range []string{" X", " Y", " Z"} {
			column := table.NumberColumn(label+axis, f.unitOf(label))
			column.Group = t.GroupOf(table.Group{Rate: f.rate, Rows: f.frames})
			t.Columns, t.Signals = append(t.Columns, column), append(t.Signals, len(t.Columns))
		}
	}
	labels, units := f.all("ANALOG:LABELS"), f.all("ANALOG:UNITS")
	for a := range f.analogs {
		column := table.NumberColumn(cmp.Or(labels.text(a), fmt.Sprint("analog", a)), units.text(a))
		column.Group = t.GroupOf(table.Group{Rate: table.TidyRate(f.rate * float64(f.perFrame)), Rows: f.frames * f.perFrame})
		if t.Columns = append(t.Columns, column); f.points == 0 {
			t.Signals = append(t.Signals, a)
		}
	}
	t.Read = func(columns []int) (table.Cursor, error) {
		return f.cursor(t.Groups[t.Columns[columns[0]].Group].Rows / f.frames), nil
	}
	return t, t.ReadHeads()
}

// unitOf knows that a model's outputs are stored as points, and listed by their kind.
func (f *file) unitOf(label string) string {
	for _, kind := range []string{"ANGLE", "FORCE", "MOMENT", "POWER", "SCALAR"} {
		if slices.Contains(f.parameters["POINT:"+kind+"S"].texts, label) {
			return f.parameters["POINT:"+kind+"_UNITS"].text(0)
		}
	}
	return f.parameters["POINT:UNITS"].text(0)
}

// cursor gives so many rows for each frame.
func (f *file) cursor(rows int) table.Cursor {
	r, frame := bufio.NewReader(io.NewSectionReader(f.data, 0, f.data.Size())), make([]byte, f.frameBytes())
	stored := func(word int) float64 {
		if f.scale < 0 {
			return f.machine.real(frame[4*word:])
		}
		return float64(int16(f.machine.word(frame[2*word:])))
	}
	scales, offsets, gain := f.all("ANALOG:SCALE"), f.all("ANALOG:OFFSET"), f.all("ANALOG:GEN_SCALE").number(0, 1)
	isUnsigned := strings.EqualFold(f.all("ANALOG:FORMAT").text(0), "UNSIGNED")
	value := func(row, column int) float64 {
		if a := column - 3*f.points; a >= 0 {
			sample, offset := stored(pointWords*f.points+row*f.analogs+a), offsets.number(a, 0)
			if isUnsigned {
				if offset = unsigned(offset); f.scale > 0 {
					sample = unsigned(sample)
				}
			}
			return (sample - offset) * scales.number(a, 1) * gain
		}
		switch point := column / 3 * pointWords; {
		case stored(point+3) < 0:
			return math.NaN()
		case f.scale < 0:
			return stored(point + column%3)
		default:
			return stored(point+column%3) * f.scale
		}
	}
	return &table.Frames{Value: value, Load: table.Repeat(f.frames, func() (int, error) {
		_, err := io.ReadFull(r, frame)
		return rows, err
	})}
}
