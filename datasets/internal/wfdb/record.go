package wfdb

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/flac"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

// record is a header of one segment, with its signal files.
type record struct {
	header
	files  map[string]*signalFile
	places []int // where each signal begins in a frame of its file
}

// signalFile holds a frame after another, and each frame holds samples of all the file's signals.
type signalFile struct {
	content *io.SectionReader
	first   signal
	coding  coding
	width   int // the samples in a frame
	frames  int
}

func openRecord(f *table.File, h header) (*record, error) {
	r := &record{header: h, files: map[string]*signalFile{}}
	for _, s := range h.signals {
		file := r.files[s.file]
		c, known := codings[s.coding]
		if !known {
			return nil, fmt.Errorf("WFDB's format %d cannot be read; convert the record to format 16 with xform", s.coding)
		}
		if file == nil {
			content, err := f.Companion(s.file)
			if err != nil {
				return nil, err
			}
			file = &signalFile{content: content, first: s, coding: c}
			r.files[s.file] = file
		}
		if s.coding != file.first.coding || c.isFLAC() && s.perFrame != file.first.perFrame {
			return nil, fmt.Errorf("the WFDB header is damaged: the signals of %s differ in format", cell.Quote(s.file))
		}
		r.places, file.width = append(r.places, file.width), file.width+s.perFrame
	}
	shortest := math.MaxInt
	for i, s := range h.signals {
		if file := r.files[s.file]; r.places[i] == 0 {
			if err := file.measure(h.frames); err != nil {
				return nil, fmt.Errorf("%s: %w", cell.Quote(s.file), err)
			}
			shortest = min(shortest, file.frames)
		}
	}
	if h.frames == 0 {
		r.frames = shortest
	}
	return r, nil
}

// measure counts the frames, of which the header promises so many.
func (f *signalFile) measure(promised int) error {
	if !f.coding.isFLAC() {
		f.frames = int(f.coding.capacity(f.content.Size()-f.first.offset) / int64(f.width))
	} else if stream, err := flac.NewStream(io.NewSectionReader(f.content, 0, f.content.Size())); err != nil {
		return err
	} else if stream.Channels*f.first.perFrame != f.width || f.first.offset != 0 || f.first.perFrame > math.MaxUint16 {
		return errors.New("the FLAC stream does not fit the header")
	} else if f.frames = stream.Samples / f.first.perFrame; stream.Samples == 0 {
		f.frames = promised
	}
	if f.frames < max(promised, 1) {
		return table.CutShort(f.frames, promised)
	} else if f.width > limit.Values {
		return fmt.Errorf("a frame of %d samples is beyond the limit", f.width)
	}
	return nil
}

// reader returns a function that fills a frame with the next one.
func (f *signalFile) reader() (func(frame []int32) error, error) {
	r := bufio.NewReader(io.NewSectionReader(f.content, f.first.offset, f.content.Size()))
	if !f.coding.isFLAC() {
		return f.coding.reader(r), nil
	}
	stream, err := flac.NewStream(r)
	row, rows, perFrame := 0, 0, f.first.perFrame
	return func(frame []int32) (err error) {
		for k := range perFrame {
			for row == rows {
				if rows, err = stream.Next(); err != nil {
					return err
				}
				row = 0
			}
			for c := range stream.Channels {
				frame[c*perFrame+k] = stream.Sample(row, c)
			}
			row++
		}
		return nil
	}, err
}

// track follows one signal through its file.
type track struct {
	signal
	missing int32
	frame   []int32 // the signal's part of the file's frame
	last    int32
	sum     uint16
}

// playback reads some signals of a record, frame by frame.
type playback struct {
	*record
	tracks []*track // nil for a signal that the record lacks
	files  map[string]*openFile
	read   int // frames
}

type openFile struct {
	next  func([]int32) error
	frame []int32
}

// play starts on the signals with the given indices; -1 stands for one that the record lacks.
func (r *record) play(wanted []int) (*playback, error) {
	p := &playback{record: r, files: map[string]*openFile{}, tracks: make([]*track, len(wanted))}
	for k, i := range wanted {
		if i < 0 {
			continue
		}
		s := r.signals[i]
		file := r.files[s.file]
		if p.files[s.file] == nil {
			next, err := file.reader()
			if err != nil {
				return nil, err
			}
			p.files[s.file] = &openFile{next, make([]int32, file.width)}
		}
		p.tracks[k] = &track{
			signal: s, missing: -1 << (file.coding.bits - 1), last: s.initial,
			frame: p.files[s.file].frame[r.places[i]:][:s.perFrame],
		}
	}
	return p, nil
}

// next reads a frame, and appends each signal's samples to its queue in physical units. A skewed signal lags in the
// file, so its first frames belong before the record's start.
func (p *playback) next(queues [][]float64) error {
	for name, file := range p.files {
		if err := file.next(file.frame); errors.Is(err, io.EOF) {
			return fmt.Errorf("%s: %w", cell.Quote(name), table.CutShort(p.read, p.frames))
		} else if err != nil {
			return fmt.Errorf("%s: %w", cell.Quote(name), err)
		}
	}
	for k, t := range p.tracks {
		if t == nil {
			continue
		}
		for _, sample := range t.frame {
			if t.coding == differences {
				sample += t.last
			}
			t.last, t.sum = sample, t.sum+uint16(sample)
			value := (float64(sample) - t.baseline) / t.gain
			if sample == t.missing {
				value = math.NaN()
			}
			if p.read >= t.skew {
				queues[k] = append(queues[k], value)
			}
		}
	}
	p.read++
	return nil
}

// notes tells what the last frame has shown.
func (p *playback) notes() (notes []string) {
	for _, t := range p.tracks {
		if t != nil && t.hasChecksum && t.sum != t.checksum && t.skew == 0 {
			notes = append(notes, fmt.Sprintf("the signal %s does not have the checksum that its header gives, so %s may be damaged",
				cell.Quote(t.name), cell.Quote(t.file)))
		}
	}
	return notes
}
