// Package packed reads binary numbers, for the formats that store them.
package packed

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strconv"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/table"
)

// Coding is how bits stand for a number.
type Coding uint8

// The codings.
const (
	Signed Coding = iota
	Unsigned
	Floating
	Ticks // a signed count of time, whose lowest value is NumPy's NaT
	ALaw
	MuLaw
	Bytes // a text
	Runes // a text in UTF-32
)

// Field is one number or text of a record.
type Field struct {
	Coding       Coding
	Size, Offset int // in bytes
	BigEndian    bool
	Audio        bool // whole numbers are scaled to the range from -1 to 1
}

func (f Field) bits(record []byte) (bits uint64) {
	for i, b := range record[f.Offset : f.Offset+f.Size] {
		if f.BigEndian {
			bits = bits<<8 | uint64(b)
		} else {
			bits |= uint64(b) << (8 * i)
		}
	}
	return bits
}

func (f Field) signed(bits uint64) int64 {
	spare := 64 - 8*f.Size
	return int64(bits<<spare) >> spare
}

func (f Field) fullScale() float64 { return float64(uint64(1) << (8*f.Size - 1)) }

// Value returns the number; NaN if it is missing.
func (f Field) Value(record []byte) float64 {
	if f.Coding >= Bytes {
		return math.NaN()
	}
	switch bits := f.bits(record); {
	case f.Coding == Floating && f.Size == 2:
		return halfFloat(uint16(bits))
	case f.Coding == Floating && f.Size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	case f.Coding == Floating:
		return math.Float64frombits(bits)
	case f.Coding == ALaw:
		return expandALaw(byte(bits))
	case f.Coding == MuLaw:
		return expandMuLaw(byte(bits))
	case f.Coding == Unsigned && f.Audio:
		return float64(bits)/f.fullScale() - 1
	case f.Coding == Unsigned:
		return float64(bits)
	case f.Coding == Ticks && f.signed(bits) == math.MinInt64:
		return math.NaN()
	case f.Audio:
		return float64(f.signed(bits)) / f.fullScale()
	default:
		return float64(f.signed(bits))
	}
}

// Text gives whole numbers all their digits, because nanoseconds since 1970 do not fit a float.
func (f Field) Text(record []byte) string {
	switch value := f.Value(record); {
	case f.Coding >= Bytes:
		return f.letters(record)
	case f.Coding == Floating && f.Size == 4 && !math.IsNaN(value):
		return strconv.FormatFloat(value, 'f', -1, 32)
	case f.Coding == Floating, f.Audio, math.IsNaN(value):
		return table.Spell(value)
	case f.Coding == Unsigned:
		return strconv.FormatUint(f.bits(record), 10)
	}
	return strconv.FormatInt(f.signed(f.bits(record)), 10)
}

// halfFloat decodes IEEE 754 binary16.
func halfFloat(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		return math.NaN()
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}

// splitG711 takes apart a code of ITU-T G.711 whose inverted bits are restored. The level is the middle of one of the
// segment's 16 steps, in half steps.
func splitG711(code byte) (sign float64, segment, level int) {
	return 2*float64(code>>7) - 1, int(code >> 4 & 7), 2*int(code&15) + 1
}

func expandALaw(code byte) float64 {
	sign, segment, level := splitG711(code ^ 0x55)
	if segment > 0 {
		level = (32 + level) << (segment - 1)
	}
	return sign * float64(level) / 4096
}

func expandMuLaw(code byte) float64 {
	sign, segment, level := splitG711(code ^ 0x7F)
	return sign * float64((32+level)<<segment-33) / 8192
}

// letters reads a text that is padded with zeros.
func (f Field) letters(record []byte) string {
	stored := record[f.Offset : f.Offset+f.Size]
	if f.Coding == Bytes {
		return cell.Tidy(cell.Legible(string(stored)))
	}
	var text []rune
	for letter := (Field{Size: 4, BigEndian: f.BigEndian}); letter.Offset < f.Size; letter.Offset += 4 {
		text = append(text, rune(letter.bits(stored)))
	}
	return cell.Tidy(string(text))
}

// WriteFloats writes start, and then little-endian floats of 4 or 8 bytes.
func WriteFloats(w io.Writer, start []byte, values []float64, size int) error {
	block := start
	for some := range slices.Chunk(values, 1<<13) {
		for _, v := range some {
			if size == 4 {
				block = binary.LittleEndian.AppendUint32(block, math.Float32bits(float32(v)))
			} else {
				block = binary.LittleEndian.AppendUint64(block, math.Float64bits(v))
			}
		}
		if _, err := w.Write(block); err != nil {
			return err
		}
		block = block[:0]
	}
	_, err := w.Write(block)
	return err
}
