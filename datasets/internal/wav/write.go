package wav

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"flowtopo/datasets/internal/packed"
	"flowtopo/signal"
)

const floatBytes = 4

// WholeRate returns the rate that a WAV file can hold of a signal's.
func WholeRate(x signal.Signal) (uint32, error) {
	rate := math.Round(x.Rate)
	if rate < 1 || rate*float64(floatBytes*x.Dim()) > math.MaxUint32 {
		return 0, errors.New("a WAV file needs a rate of at least 1 Hz, and of less than 4 GiB a second")
	}
	return uint32(rate), nil
}

// Write writes the signal as 32-bit floats, which are not scaled.
func Write(w io.Writer, x signal.Signal) error {
	rate, err := WholeRate(x)
	if err != nil {
		return err
	} else if slices.ContainsFunc(x.Values, func(v float64) bool { return math.Abs(v) > math.MaxFloat32 }) {
		return errors.New("a value is too large for the 32 bits of a WAV file")
	} else if len(x.Values) > openSize/floatBytes || x.Dim() > math.MaxUint16/floatBytes {
		return errors.New("the signal is too large for a WAV file")
	}
	var header struct {
		File      chunkHeader
		Wave      [4]byte
		Format    chunkHeader
		Fields    waveFormat
		Extension uint16
		Fact      chunkHeader
		Samples   uint32
		Data      chunkHeader
	}
	chunk := func(id string, size int) chunkHeader { return chunkHeader{[4]byte([]byte(id)), uint32(size)} }
	size, block := floatBytes*len(x.Values), floatBytes*x.Dim()
	header.File, header.Wave = chunk("RIFF", binary.Size(header)-packed.ChunkHeaderBytes+size), [4]byte([]byte("WAVE"))
	header.Format, header.Fact, header.Data = chunk("fmt ", binary.Size(header.Fields)+2), chunk("fact", 4), chunk("data", size)
	header.Fields = waveFormat{tagFloat, uint16(x.Dim()), rate, rate * uint32(block), uint16(block), 8 * floatBytes}
	header.Samples = uint32(x.Len())
	start, err := binary.Append(nil, binary.LittleEndian, header)
	if err != nil {
		return err
	}
	return packed.WriteFloats(w, start, x.Values, floatBytes)
}
