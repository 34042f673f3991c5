package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
)

// File is the content that a format reads.
type File struct {
	*bufio.Reader
	Request
	Disk     *io.SectionReader // a second way into the content; nil unless that is a plain file
	Folder   string            // where the file lies; empty for a stream
	Encoding string            // that a text was converted from; empty for UTF-8

	companions []io.Closer
}

// Request is what the user says of the layout. The zero value of a field leaves the choice to the reader.
type Request struct {
	Sheet      string
	Table      int  // from 1
	Header     int  // the line of the names, or NoHeader
	Separator  byte // a space stands for any run of spaces and tabs
	Decimal    byte
	ChannelsIn Direction
	ToEnd      bool // the rows are wanted up to the last
	// Flag spells an option as the user would type it.
	Flag func(option string) string
}

// NoHeader is the Header of a table without names.
const NoHeader = -1

// Direction is the way that a channel's samples run.
type Direction string

// The directions.
const (
	InColumns Direction = "columns"
	InRows    Direction = "rows"
)

// Start returns up to n bytes without reading past them. A failure comes back with the next read.
func (f *File) Start(n int) []byte {
	start, _ := f.Peek(min(n, f.Size()))
	return start
}

// Begins reports whether the content begins with magic.
func (f *File) Begins(magic string) bool { return string(f.Start(len(magic))) == magic }

// Whole gives all of the content, for a format that cannot be read in order. A stream is taken into memory.
func (f *File) Whole() (*io.SectionReader, error) {
	if f.Disk != nil {
		return io.NewSectionReader(f.Disk, 0, f.Disk.Size()), nil
	}
	content, err := f.Bytes()
	return io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), err
}

// Bytes takes the content into memory.
func (f *File) Bytes() ([]byte, error) {
	tooLarge := limit.SizeError("a file that must be held in memory", limit.InMemoryBytes)
	if f.Disk != nil && f.Disk.Size() > limit.InMemoryBytes {
		return nil, tooLarge
	}
	content, err := io.ReadAll(io.LimitReader(f.Reader, limit.InMemoryBytes+1))
	if int64(len(content)) > limit.InMemoryBytes {
		return nil, tooLarge
	}
	return content, err
}

// Companion opens a plain file that this one names. No name and no link may lead out of the folder.
func (f *File) Companion(name string) (*io.SectionReader, error) {
	if f.Folder == "" {
		return nil, fmt.Errorf("it needs the file %s beside it, so it must be given by its path", cell.Quote(name))
	} else if !filepath.IsLocal(name) {
		return nil, fmt.Errorf("it names the file %s, which is outside its folder", cell.Quote(name))
	}
	folder, err := os.OpenRoot(f.Folder)
	if err != nil {
		return nil, err
	}
	defer io.Closer(folder).Close()
	info, err := folder.Stat(name)
	if err == nil && !info.Mode().IsRegular() { // opening a pipe would block
		err = errors.New("it is no plain file")
	} else if err == nil && info.Size() > limit.FileBytes {
		err = limit.SizeError("it", limit.FileBytes)
	}
	var file *os.File
	if err == nil {
		file, err = folder.Open(name)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the file %s in its folder: %w", cell.Quote(name), err)
	}
	f.companions = append(f.companions, file)
	return io.NewSectionReader(file, 0, info.Size()), nil
}

// Close closes the companions.
func (f *File) Close() {
	for _, file := range f.companions {
		file.Close()
	}
	f.companions = nil
}

// CutShort says that a file holds fewer rows than it should.
func CutShort(have, want int) error {
	return fmt.Errorf("the file is cut short: it holds %d of the %d rows that its header promises", have, want)
}

// Blame turns a panic of a library that trusts a file's indices into an error. It must be deferred.
func Blame(what string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%s is damaged: %s", what, cell.Tidy(fmt.Sprint(cause)))
	}
}
