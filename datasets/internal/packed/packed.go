// Package packed reads tables of binary numbers: WAV and NumPy files.
package packed

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/grid"
)

// field is one number of a record.
type field struct {
	kind         byte // 'f' float, 'i' signed or 'u' unsigned
	size, offset int  // in bytes
	bigEndian    bool
	audio        bool // whole numbers are scaled to the range from -1 to 1
}

func (f field) bits(record []byte) (bits uint64) {
	for i, b := range record[f.offset : f.offset+f.size] {
		if f.bigEndian {
			bits = bits<<8 | uint64(b)
		} else {
			bits |= uint64(b) << (8 * i)
		}
	}
	return bits
}

func (f field) signed(record []byte) int64 {
	spare := 64 - 8*f.size
	return int64(f.bits(record)<<spare) >> spare
}

func (f field) value(record []byte) float64 {
	switch {
	case f.kind == 'f' && f.size == 2:
		return halfFloat(uint16(f.bits(record)))
	case f.kind == 'f' && f.size == 4:
		return float64(math.Float32frombits(uint32(f.bits(record))))
	case f.kind == 'f':
		return math.Float64frombits(f.bits(record))
	case f.kind == 'u' && f.audio:
		return float64(f.bits(record))/f.fullScale() - 1
	case f.kind == 'u':
		return float64(f.bits(record))
	case f.audio:
		return float64(f.signed(record)) / f.fullScale()
	}
	return float64(f.signed(record))
}

func (f field) fullScale() float64 { return float64(uint64(1) << (8*f.size - 1)) }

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

// records is a cursor over rows of one size.
type records struct {
	r       io.Reader
	fields  []field
	record  []byte
	row     int  // the rows read so far
	total   int  // the rows that the header promises; -1 if it does not say
	lenient bool // fewer rows than promised are a warning
	notes   []string
}

func (c *records) Next() error {
	if c.row == c.total {
		return io.EOF
	}
	n, err := io.ReadFull(c.r, c.record)
	switch {
	case err == nil:
		c.row++
		return nil
	case !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return err
	case c.total < 0 && n == 0:
	case c.total < 0:
		c.notes = append(c.notes, "the file ends in the middle of a sample, which was left out")
	case c.lenient:
		c.notes = append(c.notes, cutShort(c.row, c.total).Error())
	default:
		return cutShort(c.row, c.total)
	}
	return io.EOF
}

func cutShort(have, want int) error {
	return fmt.Errorf("the file is cut short: it holds %d of the %d rows that its header promises", have, want)
}

func (c *records) Number(column int) (float64, bool) {
	value := c.fields[column].value(c.record)
	return value, !math.IsNaN(value) && !math.IsInf(value, 0)
}

func (c *records) Text(column int) string {
	f := c.fields[column]
	if f.kind == 'i' && !f.audio { // nanoseconds do not fit a float
		return strconv.FormatInt(f.signed(c.record), 10)
	}
	if f.kind == 'f' && f.size == 4 {
		return strconv.FormatFloat(f.value(c.record), 'f', -1, 32)
	}
	return strconv.FormatFloat(f.value(c.record), 'f', -1, 64)
}

func (c *records) Place() string { return fmt.Sprintf("row %d", c.row-1) }

func (c *records) Skipped() []string { return c.notes }

// numberColumns returns a column for each heading.
func numberColumns(headings []string) []grid.Column {
	columns := make([]grid.Column, len(headings))
	for i, heading := range headings {
		columns[i] = grid.Column{Heading: cell.Tidy(heading), Kind: cell.Number, Notation: cell.Notation{Decimal: '.'}}
	}
	return columns
}

// readHeader fills data, and words an early end for the user.
func readHeader(r io.Reader, order binary.ByteOrder, data any) error {
	err := binary.Read(r, order, data)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is cut short: it ends before its data begins")
	}
	return err
}
