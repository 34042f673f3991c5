package recording

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"

	"flowtopo/datasets/internal/limit"
)

// onDisk returns a second way into r if it is a regular file, and else nil.
func onDisk(r io.Reader) *io.SectionReader {
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(file, 0, info.Size())
		}
	}
	return nil
}

// checkSize refuses a file whose size, or the unpacked size that ends a gzip file, is beyond the limit.
func checkSize(file *io.SectionReader) error {
	if file == nil {
		return nil
	}
	if file.Size() > limit.FileBytes {
		return limit.SizeError("the file", limit.FileBytes)
	}
	var start [len(gzipMagic)]byte
	var end [4]byte
	_, startErr := file.ReadAt(start[:], 0)
	_, endErr := file.ReadAt(end[:], file.Size()-int64(len(end)))
	// Deflate packs by at most 1032 to 1. A size beyond that is the chance end of a file that was cut short.
	if size := int64(binary.LittleEndian.Uint32(end[:])); startErr == nil && endErr == nil &&
		string(start[:]) == gzipMagic && size > limit.FileBytes && size <= 1032*file.Size() {
		return fmt.Errorf("%w, or else it is cut short", limit.SizeError("the unpacked file", limit.FileBytes))
	}
	return nil
}

// guard ends a stream that is too long or no longer wanted. It repeats a failure, so that none is lost in a buffer.
type guard struct {
	ctx    context.Context
	r      io.Reader
	zipped bool
	size   int64
	err    error
}

func (g *guard) Read(p []byte) (n int, err error) {
	if g.err == nil {
		g.err = g.ctx.Err()
	}
	if g.err != nil {
		return 0, g.err
	}
	n, g.err = g.r.Read(p)
	if g.size += int64(n); g.size > limit.FileBytes {
		g.err = limit.SizeError("the unpacked file", limit.FileBytes)
	} else if g.zipped && g.err != nil && !errors.Is(g.err, io.EOF) && g.ctx.Err() == nil {
		g.err = damagedGzip(g.err)
	}
	return n, g.err
}

// damagedGzip does not wrap, lest a reader take the cause for the end of its own format.
func damagedGzip(cause error) error {
	return errors.New("the gzip file is damaged or cut short: " + cause.Error())
}
