// Package output checks and writes the files that the flags of a command name.
package output

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"flowtopo/internal/atomicfile"
	"flowtopo/internal/figure"
)

// Write lets fill write to a file, or to stdout if the path is empty or "-". A file appears whole or not at all, and is
// compressed if its name says so.
func Write(path string, stdout io.Writer, fill func(io.Writer) error) error {
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		return atomicfile.Write(path, func(w io.Writer) error {
			compressed := gzip.NewWriter(w)
			return cmp.Or(fill(compressed), compressed.Close())
		})
	}
	if path != "" && path != "-" {
		return atomicfile.Write(path, fill)
	}
	buffered := bufio.NewWriterSize(stdout, 1<<16)
	if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// Draw saves a figure in the format that the path asks for.
func Draw(path string, f figure.Figure) error {
	format, err := figure.FormatOf(path)
	if err != nil {
		return err
	}
	picture, err := f.Render(format)
	if err != nil {
		return fmt.Errorf("drawing %s: %w", path, err)
	}
	return atomicfile.WriteBytes(path, picture)
}
