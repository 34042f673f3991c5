package recording

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"flowtopo/datasets/internal/delimited"
	"flowtopo/datasets/internal/grid"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/packed"
	"flowtopo/datasets/internal/workbook"
)

const (
	bufferBytes = 1 << 16
	gzipMagic   = "\x1f\x8b"
)

// foreign lists formats that cannot be read, by how they begin.
var foreign = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password; save it as .xlsx or CSV"},
	{"\x89HDF", "an HDF5 file; save the signal as .npy or CSV"},
	{"MATLAB 5.0 MAT", "a MATLAB file; save the signal as CSV"},
	{"MATLAB 7.3 MAT", "a MATLAB file; save the signal as CSV"},
	{"PAR1\x15", "a Parquet file; save the signal as .npy or CSV"},
	{"BZh91AY", "packed with bzip2; unpack it first"},
	{"\xfd7zXZ", "packed with xz; unpack it first"},
	{"\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"},
	{gzipMagic, "gzipped twice; unpack it first"},
	{"fLaC", "FLAC audio; save it as WAV"},
	{"OggS", "Ogg audio; save it as WAV"},
	{"ID3\x03", "MP3 audio; save it as WAV"},
	{"ID3\x04", "MP3 audio; save it as WAV"},
	{"<!DOCTYPE", "a web page, perhaps saved in place of the file that it shows"},
	{"<!doctype", "a web page, perhaps saved in place of the file that it shows"},
	{"version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"},
}

// open finds out the format by the first bytes.
func open(ctx context.Context, r io.Reader, options Options) (*grid.Table, error) {
	file := onDisk(r)
	if err := checkSize(file); err != nil {
		return nil, err
	}
	content := bufio.NewReaderSize(&guard{ctx: ctx, r: r}, bufferBytes)
	start, _ := content.Peek(len(gzipMagic)) // a failure comes back with the next read
	zipped := string(start) == gzipMagic
	if zipped {
		unpacked, err := gzip.NewReader(content)
		if err != nil {
			return nil, damagedGzip(err)
		}
		content, file = bufio.NewReaderSize(&guard{ctx: ctx, r: unpacked, zipped: true}, bufferBytes), nil
	}
	table, err := openContent(content, file, options)
	if err == nil && zipped {
		table.Format = "gzipped " + table.Format
	}
	return table, err
}

func openContent(content *bufio.Reader, file *io.SectionReader, options Options) (*grid.Table, error) {
	start, _ := content.Peek(32) // as above
	switch {
	case workbook.IsZip(start):
		return workbook.Open(content, options.Sheet, options.name("sheet"))
	case options.Sheet != "":
		return nil, optionError{fmt.Errorf("%s is for workbooks, and this is none", options.name("sheet"))}
	case packed.IsWAV(start):
		return packed.OpenWAV(content)
	case packed.IsNPY(start):
		return packed.OpenNPY(content)
	}
	for _, format := range foreign {
		if bytes.HasPrefix(start, []byte(format.magic)) {
			return nil, errors.New("this is " + format.advice)
		}
	}
	var codePage encoding.Encoding
	if options.Encoding != "" {
		var err error
		if codePage, err = htmlindex.Get(options.Encoding); err != nil {
			return nil, optionError{fmt.Errorf("%s: %q is unknown; try a name such as windows-1251, gbk or shift_jis",
				options.name("encoding"), options.Encoding)}
		}
	}
	table, err := delimited.Open(content, codePage, options.name("encoding"))
	if err == nil && file != nil && options.Rows.To == 0 {
		table.Rows = max(countLines(file)-table.Preamble, 0)
	}
	return table, err
}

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

// countLines lets a long file be refused before, and a shorter one be read with, a single allocation.
func countLines(file io.Reader) int {
	var feeds, returns int
	for buffer := make([]byte, bufferBytes); ; {
		n, err := file.Read(buffer)
		feeds, returns = feeds+bytes.Count(buffer[:n], []byte("\n")), returns+bytes.Count(buffer[:n], []byte("\r"))
		if err != nil && feeds > 0 {
			return feeds + 1
		} else if err != nil {
			return returns + 1
		}
	}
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
