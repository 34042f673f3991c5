package packed

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"flowtopo/datasets/internal/grid"
	"flowtopo/datasets/internal/limit"
)

// The format tags of a WAV file.
const (
	tagPCM        = 1
	tagFloat      = 3
	tagExtensible = 0xFFFE // the real tag begins the sub-format's GUID
)

type chunkHeader struct {
	ID   [4]byte
	Size uint32
}

type waveFormat struct {
	Tag, Channels    uint16
	Rate, ByteRate   uint32
	BlockAlign, Bits uint16
}

// IsWAV reports whether start is that of a WAV file.
func IsWAV(start []byte) bool {
	return len(start) >= 12 && string(start[8:12]) == "WAVE" &&
		(bytes.HasPrefix(start, []byte("RIF")) || bytes.HasPrefix(start, []byte("RF64")))
}

// OpenWAV reads uncompressed audio. Whole numbers are scaled to the range from -1 to 1.
func OpenWAV(r io.Reader) (*grid.Table, error) {
	var riff [12]byte
	if err := readHeader(r, binary.LittleEndian, &riff); err != nil {
		return nil, err
	}
	var order binary.ByteOrder = binary.LittleEndian
	if string(riff[:4]) == "RIFX" {
		order = binary.BigEndian
	}
	var format waveFormat
	longSize := int64(-1)
	for {
		var chunk chunkHeader
		if err := readHeader(r, order, &chunk); err != nil {
			return nil, err
		}
		size := int64(chunk.Size)
		body := io.LimitReader(r, size+size%2) // chunks are padded to an even length
		var err error
		switch string(chunk.ID[:]) {
		case "fmt ":
			format, err = readFormat(body, order)
		case "ds64":
			var sizes struct{ File, Data int64 }
			err = readHeader(body, order, &sizes)
			longSize = sizes.Data
		case "data":
			// A program that writes to a pipe cannot go back to fill in the size, and leaves one of these.
			if size == 0 || size >= math.MaxInt32-0xFFFF {
				size = longSize
			}
			return format.open(r, size, order == binary.BigEndian)
		}
		if err == nil {
			_, err = io.Copy(io.Discard, body)
		}
		if err != nil {
			return nil, err
		}
	}
}

func readFormat(r io.Reader, order binary.ByteOrder) (format waveFormat, err error) {
	if err = readHeader(r, order, &format); err == nil && format.Tag == tagExtensible {
		var extension struct {
			Size, ValidBits uint16
			ChannelMask     uint32
			Tag             uint16
		}
		err = readHeader(r, order, &extension)
		format.Tag = extension.Tag
	}
	return format, err
}

// open reads size bytes of samples, or all that follow if size is negative.
func (w waveFormat) open(r io.Reader, size int64, bigEndian bool) (*grid.Table, error) {
	if w.Channels == 0 || w.BlockAlign == 0 {
		return nil, errors.New("the WAV file does not describe its samples before it gives them")
	}
	// Samples with fewer bits than their bytes hold are aligned to the top, so the bytes give the scale.
	sample := field{kind: 'i', size: int(w.BlockAlign / w.Channels), bigEndian: bigEndian, audio: true}
	description := "PCM"
	switch {
	case w.Tag != tagPCM && w.Tag != tagFloat:
		return nil, fmt.Errorf("the WAV file is compressed (format %#x); save it as PCM or floating point", w.Tag)
	case w.Channels > limit.Columns || w.BlockAlign%w.Channels != 0 || sample.size > 8 || int(w.Bits) > 8*sample.size ||
		w.Tag == tagFloat && sample.size != 4 && sample.size != 8:
		return nil, fmt.Errorf("the WAV header is damaged: %d channels of %d bits in %d bytes", w.Channels, w.Bits, w.BlockAlign)
	case w.Tag == tagFloat:
		sample.kind, description = 'f', "floating point"
	case sample.size == 1:
		sample.kind = 'u'
	}
	cursor := &records{r: r, record: make([]byte, w.BlockAlign), total: -1, lenient: true}
	if size >= 0 {
		cursor.total = int(min(size/int64(w.BlockAlign), math.MaxInt32))
	}
	table := &grid.Table{
		Format: fmt.Sprintf("WAV, %d-bit %s", w.Bits, description),
		Rate:   float64(w.Rate), Rows: max(cursor.total, 0), Cursor: cursor,
	}
	var headings []string
	for c := range int(w.Channels) {
		sample.offset = c * sample.size
		cursor.fields = append(cursor.fields, sample)
		headings, table.Signals = append(headings, fmt.Sprint("channel", c)), append(table.Signals, c)
	}
	table.Columns = numberColumns(headings)
	return table, nil
}
