package packed

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"flowtopo/datasets/internal/table"
)

// Records is a cursor over rows of one size.
type Records struct {
	From   *bufio.Reader
	Fields []Field
	Record []byte // room for a row
	Total  int    // the rows that the header promises; -1 if it does not say
	RIFF   bool   // fewer rows than promised are a warning, and padding and other chunks may follow them

	row   int // the rows read so far
	notes []string
}

// Next implements table.Cursor.
func (c *Records) Next() error {
	if c.row == c.Total {
		return c.finish()
	}
	if c.Total < 0 && c.atPadding() {
		if len(c.Record) == 1 {
			c.notes = append(c.notes, "the header gives no length, and a last byte of 0 was taken as padding")
		}
		return io.EOF
	}
	n, err := io.ReadFull(c.From, c.Record)
	switch {
	case err == nil:
		c.row++
		return nil
	case !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return err
	case c.Total < 0 && n == 0:
	case c.Total < 0:
		c.notes = append(c.notes, "the file ends in the middle of a sample, which was left out")
	case c.RIFF:
		c.notes = append(c.notes, table.CutShort(c.row, c.Total).Error())
	default:
		return table.CutShort(c.row, c.Total)
	}
	return io.EOF
}

// atPadding reports whether all that is left is the zero that makes the length of a chunk even.
func (c *Records) atPadding() bool {
	rest, err := c.From.Peek(2)
	return c.row%2 == 1 && len(c.Record)%2 == 1 && string(rest) == "\x00" && errors.Is(err, io.EOF)
}

// finish reads on to the end, where gzip keeps its checksum, and tells of what may be samples that the header omits.
func (c *Records) finish() error {
	peeked, _ := c.From.Peek(1 + ChunkHeaderBytes) // a failure comes back with the next read
	start := bytes.Clone(peeked)
	rest, err := io.Copy(io.Discard, c.From)
	if err != nil {
		return err
	}
	if rest > 0 && (!c.RIFF || rest > 1 && !IsChunk(start, rest) && !IsChunk(start[1:], rest)) {
		c.notes = append(c.notes, fmt.Sprintf("%d bytes after the %d rows that the header promises were left out", rest, c.Total))
	}
	return io.EOF
}

// Number implements table.Cursor.
func (c *Records) Number(column int) (float64, bool) {
	return table.Finite(c.Fields[column].Value(c.Record))
}

// Text implements table.Cursor.
func (c *Records) Text(column int) string { return c.Fields[column].Text(c.Record) }

// Place implements table.Cursor.
func (c *Records) Place() string { return fmt.Sprintf("row %d", c.row-1) }

// Skipped implements table.Cursor.
func (c *Records) Skipped() []string { return c.notes }

// ReadHeader fills data, and words an early end for the user.
func ReadHeader(r io.Reader, order binary.ByteOrder, data any) error {
	err := binary.Read(r, order, data)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is cut short: it ends before its data begins")
	}
	return err
}

// ChunkHeaderBytes is the size of the name and the length that begin a chunk of a RIFF file.
const ChunkHeaderBytes = 8

// IsChunk reports whether start is a chunk's header: a name in ASCII, and a size of at most room in either byte order.
func IsChunk(start []byte, room int64) bool {
	return len(start) >= ChunkHeaderBytes && !slices.ContainsFunc(start[:4], func(c byte) bool { return c < ' ' || c > '~' }) &&
		int64(min(binary.LittleEndian.Uint32(start[4:]), binary.BigEndian.Uint32(start[4:]))) <= room
}
