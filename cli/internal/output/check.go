package output

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
)

// Destination is the path that a flag gives; empty if it was not given.
type Destination struct {
	Flag, Path string
	Content    Content
}

// Content is what goes to a destination.
type Content int

// A signal may take any format that its name asks for. A table is always text.
const (
	Table Content = iota
	Signal
	Picture
)

// Mistake is an error in the command line, and not in the state of the disk.
type Mistake struct{ error }

// Check refuses, before any work is done, outputs that cannot be written or would destroy the input or one another.
func Check(inputPath string, all ...Destination) error {
	taken := map[string]Destination{} // by absolute path
	for _, d := range all {
		if d.Path == "" {
			continue
		}
		if _, err := figure.FormatOf(d.Path); d.Content == Picture && err != nil {
			return Mistake{fmt.Errorf("%s: %w", d.Flag, err)}
		}
		place, err := filepath.Abs(d.Path)
		if err != nil {
			return err
		}
		if other, twice := taken[place]; twice {
			return Mistake{fmt.Errorf("%s and %s both name %s", other.Flag, d.Flag, d.Path)}
		}
		taken[place] = d
		if err := d.checkName(); err != nil {
			return Mistake{fmt.Errorf("%s %s: %w", d.Flag, d.Path, err)}
		}
		if err := checkPlace(d.Flag, d.Path, inputPath); err != nil {
			return err
		}
	}
	return nil
}

// checkPlace checks the path that one flag gives.
func checkPlace(flag, path, inputPath string) error {
	if path == "-" {
		return nil
	}
	existing, err := os.Stat(path)
	if err != nil {
		if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
			return fmt.Errorf("%s %s: there is no folder %s", flag, path, filepath.Dir(path))
		}
		return nil
	}
	if existing.IsDir() {
		return Mistake{fmt.Errorf("%s %s: that is a folder; give a file's name", flag, path)}
	}
	if existing.Mode().IsRegular() && isInput(existing, inputPath) {
		return Mistake{fmt.Errorf("%s %s would overwrite the input: choose another name", flag, path)}
	}
	if existing.Mode().IsRegular() { // a rename would replace even a file that its owner has protected
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
		}
		return file.Close()
	}
	return nil
}

// isInput reports whether file is one of those behind the input.
func isInput(file os.FileInfo, inputPath string) bool {
	if inputPath == "-" {
		input, err := os.Stdin.Stat()
		return err == nil && os.SameFile(input, file)
	}
	paths, _ := recording.Files(context.Background(), inputPath) // reading the input will tell what is wrong with it
	return slices.ContainsFunc(append(paths, inputPath), func(path string) bool {
		input, err := os.Stat(path)
		return err == nil && os.SameFile(input, file)
	})
}

// checkName refuses a name that would belie the file's content, and a flag that was taken for a name.
func (d Destination) checkName() error {
	flag, path := d.Flag, d.Path
	format, unwritten := recording.OutputOf(path)
	_, notPicture := figure.FormatOf(path)
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	switch {
	case strings.HasPrefix(path, "--"):
		return fmt.Errorf("a file's name must follow %s; for this one, write ./%s", flag, path)
	case d.Content == Picture:
	case notPicture == nil:
		return errors.New("the output is data; --plot draws a picture")
	case d.Content == Signal:
		return unwritten
	case unwritten != nil, format == recording.WAV, format == recording.NPY, format == recording.Parquet:
		return fmt.Errorf("the output is text, never %s: end the name in .csv or .csv.gz", extension)
	}
	return nil
}
