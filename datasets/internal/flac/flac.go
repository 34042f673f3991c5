// Package flac reads FLAC audio.
package flac

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"sync"

	"github.com/mewkiz/flac"
	"github.com/mewkiz/flac/frame"

	"flowtopo/datasets/internal/table"
)

const (
	magic     = "fLaC"
	tagHeader = 10 // the bytes that begin an ID3 tag, which some programs put first
)

// Format is a FLAC stream.
type Format struct{}

// Matches implements table.Format.
func (Format) Matches(f *table.File) bool {
	tag := tagBytes(f.Start(tagHeader))
	start := f.Start(tag + len(magic))
	return len(start) > tag && string(start[tag:]) == magic
}

func tagBytes(start []byte) int {
	if len(start) < tagHeader || string(start[:3]) != "ID3" {
		return 0
	}
	return tagHeader + (int(start[6])<<21 | int(start[7])<<14 | int(start[8])<<7 | int(start[9]))
}

// Open scales the samples to the range from -1 to 1.
func (Format) Open(f *table.File) (*table.Table, error) {
	_, _ = f.Discard(tagBytes(f.Start(tagHeader))) // Matches has seen these bytes
	s, err := NewStream(f.Reader)
	if err != nil {
		return nil, err
	}
	scale := math.Ldexp(1, 1-s.bits)
	cursor := &table.Frames{Load: s.Next, Value: func(row, c int) float64 { return float64(s.Sample(row, c)) * scale }}
	group := table.Group{Rate: float64(s.source.Info.SampleRate), Rows: s.Samples}
	return table.Audio(fmt.Sprintf("FLAC, %d-bit", s.bits), s.Channels, group, cursor), nil
}

// Stream gives a block of whole numbers after another.
type Stream struct {
	Channels int
	Samples  int // of each channel; 0 if the stream does not say

	source     *flac.Stream
	block      *frame.Frame
	bits, read int
}

// NewStream reads up to the first block.
func NewStream(r io.Reader) (s *Stream, err error) {
	defer table.Blame("the FLAC stream", &err)
	// The library parses the first block whatever its kind, and allocates what a picture or a comment claims.
	buffered := bufio.NewReader(r)
	if start, _ := buffered.Peek(len(magic) + 1); len(start) <= len(magic) || string(start[:len(magic)]) != magic ||
		start[len(magic)]&0x7F != 0 {
		return nil, damaged(errors.New("it does not begin with its description"))
	}
	source, err := flac.New(buffered)
	if err != nil {
		return nil, damaged(err)
	}
	info := source.Info
	if info.BitsPerSample > 24 {
		return nil, fmt.Errorf("FLAC of %d bits cannot be read; convert it to WAV with flac -d", info.BitsPerSample)
	}
	return &Stream{
		Channels: int(info.NChannels), Samples: int(info.NSamples), source: source, bits: int(info.BitsPerSample),
	}, nil
}

func damaged(cause error) error {
	return errors.New("the FLAC stream is damaged or cut short: " + cause.Error()) // not wrapped, lest it pass for the end
}

// Next decodes a block and returns its number of rows. After the last it returns io.EOF.
func (s *Stream) Next() (rows int, err error) {
	defer table.Blame("the FLAC stream", &err)
	if s.Samples > 0 && s.read >= s.Samples {
		return 0, io.EOF
	}
	if s.block, err = s.nextHeader(); errors.Is(err, io.EOF) && s.Samples == 0 {
		return 0, io.EOF
	} else if errors.Is(err, io.EOF) {
		return 0, table.CutShort(s.read, s.Samples)
	} else if err != nil {
		return 0, damaged(err)
	}
	if s.block.BitsPerSample == 0 { // which means "as the stream says"
		s.block.BitsPerSample = uint8(s.bits)
	}
	if s.block.Channels.Count() != s.Channels || int(s.block.BitsPerSample) != s.bits {
		return 0, damaged(fmt.Errorf("its channels or bits change at row %d", s.read))
	} else if err := s.block.Parse(); err != nil {
		return 0, damaged(fmt.Errorf("at row %d: %w", s.read, err))
	}
	rows = int(s.block.BlockSize)
	for _, channel := range s.block.Subframes {
		if len(channel.Samples) != rows {
			return 0, damaged(fmt.Errorf("the block at row %d is incomplete", s.read))
		}
	}
	s.read += rows
	return rows, nil
}

var logging sync.Mutex

// nextHeader keeps the library from logging a plea for test files, as it does for each block at two of the rates.
func (s *Stream) nextHeader() (*frame.Frame, error) {
	if rate := s.source.Info.SampleRate; rate == 24_000 || rate == 176_400 {
		logging.Lock()
		defer logging.Unlock()
		defer log.SetOutput(log.Writer())
		log.SetOutput(io.Discard)
	}
	return s.source.Next()
}

// Sample returns a value of the block.
func (s *Stream) Sample(row, channel int) int32 { return s.block.Subframes[channel].Samples[row] }
