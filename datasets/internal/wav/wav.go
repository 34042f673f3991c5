// Package wav reads and writes WAV files.
package wav

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/packed"
	"flowtopo/datasets/internal/table"
)

// The format tags of a WAV file.
const (
	tagPCM        = 1
	tagFloat      = 3
	tagALaw       = 6
	tagMuLaw      = 7
	tagExtensible = 0xFFFE // the real tag begins the sub-format's GUID
)

// The ends of the GUIDs that begin with a format tag: Microsoft's, and those of Ambisonic B-format.
var taggedGUIDs = []string{"\x80\x00\x00\xaa\x00\x38\x9b\x71", "\x86\x44\xc8\xc1\xca\x00\x00\x00"}

// A program that writes to a pipe cannot go back to fill in a size, and leaves 0 or at least this.
const openSize = math.MaxInt32 - 0xFFFF

type chunkHeader struct {
	ID   [4]byte
	Size uint32
}

type waveFormat struct {
	Tag, Channels    uint16
	Rate, ByteRate   uint32
	BlockAlign, Bits uint16
}

// Format is WAV, with its variants RIFX, RF64 and BW64.
type Format struct{}

// Matches implements table.Format.
func (Format) Matches(f *table.File) bool {
	start := f.Start(12)
	return len(start) >= 12 && string(start[8:12]) == "WAVE" &&
		slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(start[:4]))
}

// Open reads PCM, floating point, A-law and µ-law. Whole numbers are scaled to the range from -1 to 1.
func (Format) Open(f *table.File) (*table.Table, error) {
	r := f.Reader
	var riff [12]byte
	if err := packed.ReadHeader(r, binary.LittleEndian, &riff); err != nil {
		return nil, err
	}
	var order binary.ByteOrder = binary.LittleEndian
	if string(riff[:4]) == "RIFX" {
		order = binary.BigEndian
	}
	var format waveFormat
	var long struct{ FileSize, DataSize int64 }
	for {
		var chunk chunkHeader
		if err := packed.ReadHeader(r, order, &chunk); err != nil {
			return nil, err
		}
		size := int64(chunk.Size)
		body := io.LimitReader(r, size)
		var err error
		switch string(chunk.ID[:]) {
		case "fmt ":
			format, err = readFormat(body, order)
		case "ds64":
			err = packed.ReadHeader(body, order, &long)
		case "data":
			return format.open(r, dataSize(r, size, long.DataSize, int64(order.Uint32(riff[4:]))), order == binary.BigEndian)
		}
		if err == nil {
			_, err = io.Copy(io.Discard, body)
		}
		if err != nil {
			return nil, err
		}
		// A chunk is padded to an even length, which some programs forget.
		if next, _ := r.Peek(4); size%2 == 1 && string(next) != "fmt " && string(next) != "data" {
			_, _ = r.Discard(1) // a failure comes back with the next read
		}
	}
}

// dataSize returns how many bytes of samples come next in r, or -1 if they go on to its end.
func dataSize(r *bufio.Reader, stated, long, fileSize int64) int64 {
	switch next, _ := r.Peek(packed.ChunkHeaderBytes); {
	case stated > 0 && stated < openSize:
		return stated
	case long > 0:
		return long
	case stated == 0 && fileSize < openSize && packed.IsChunk(next, fileSize):
		return 0
	}
	return -1
}

func readFormat(r io.Reader, order binary.ByteOrder) (format waveFormat, err error) {
	if err = packed.ReadHeader(r, order, &format); err != nil || format.Tag != tagExtensible {
		return format, err
	}
	var extension struct {
		Size, ValidBits uint16
		ChannelMask     uint32
		GUIDStart       [4]uint16
		GUIDEnd         [8]byte
	}
	if err = packed.ReadHeader(r, order, &extension); slices.Contains(taggedGUIDs, string(extension.GUIDEnd[:])) {
		// In a big-endian file, programs disagree on which half of the GUID's first number holds the tag.
		format.Tag = extension.GUIDStart[0] | extension.GUIDStart[1]
	}
	return format, err
}

// sample returns the first channel's field, and the name of its coding. Samples with fewer bits than their bytes
// hold are aligned to the top, so the bytes give the scale.
func (w waveFormat) sample() (f packed.Field, name string, err error) {
	if w.Channels == 0 || w.BlockAlign == 0 {
		return f, "", errors.New("the WAV file does not describe its samples before it gives them")
	}
	f = packed.Field{Size: int(w.BlockAlign / w.Channels), Audio: true}
	fits := f.Size == 1
	switch w.Tag {
	case tagPCM:
		if name, fits = "PCM", f.Size <= 8; f.Size == 1 {
			f.Coding = packed.Unsigned
		}
	case tagFloat:
		f.Coding, name, fits = packed.Floating, "floating point", f.Size == 4 || f.Size == 8
	case tagALaw:
		f.Coding, name = packed.ALaw, "A-law"
	case tagMuLaw:
		f.Coding, name = packed.MuLaw, "µ-law"
	default:
		return f, "", fmt.Errorf("the WAV file is compressed (format %#x); save it as PCM or floating point", w.Tag)
	}
	if !fits || w.Channels > limit.Columns || w.BlockAlign%w.Channels != 0 || int(w.Bits) > 8*f.Size {
		err = fmt.Errorf("the WAV header is damaged: %d channels of %d bits in %d bytes", w.Channels, w.Bits, w.BlockAlign)
	}
	return f, name, err
}

// open reads size bytes of samples, or all that follow if size is negative.
func (w waveFormat) open(r *bufio.Reader, size int64, bigEndian bool) (*table.Table, error) {
	sample, name, err := w.sample()
	if err != nil {
		return nil, err
	}
	cursor := &packed.Records{From: r, Record: make([]byte, w.BlockAlign), Total: -1, RIFF: true}
	if size >= 0 {
		cursor.Total = int(min(size/int64(w.BlockAlign), math.MaxInt32))
	}
	for c := range int(w.Channels) {
		sample.Offset, sample.BigEndian = c*sample.Size, bigEndian
		cursor.Fields = append(cursor.Fields, sample)
	}
	group := table.Group{Rate: float64(w.Rate), Rows: max(cursor.Total, 0)}
	return table.Audio(fmt.Sprintf("WAV, %d-bit %s", w.Bits, name), int(w.Channels), group, cursor), nil
}
