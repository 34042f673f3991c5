// Package verify compares the tables of two result folders.
package verify

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Outcome is what a comparison found.
type Outcome struct {
	Tables, Cells int      // how many were compared
	Differences   []string // a line each, starting with the table's path
}

// Folders compares every CSV file under want with the one at the same place under got. A table that is missing
// or unreadable is a difference. Tables and columns that only got has are not.
func Folders(ctx context.Context, got, want string, tolerance Tolerance) (Outcome, error) {
	for _, dir := range []string{got, want} {
		if info, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir() {
			return Outcome{}, fmt.Errorf("there is no result folder %s", dir)
		} else if err != nil {
			return Outcome{}, err
		}
	}
	names, err := tablesIn(want)
	if err != nil {
		return Outcome{}, fmt.Errorf("cannot list the tables of %s: %w", want, err)
	}
	if len(names) == 0 {
		return Outcome{}, fmt.Errorf("%s holds no tables, so there is nothing to compare", want)
	}
	outcome := Outcome{Tables: len(names)}
	for _, name := range names {
		if err := ctx.Err(); err != nil {
			return Outcome{}, err
		}
		cells, differences := files(filepath.Join(got, name), filepath.Join(want, name), tolerance)
		outcome.Cells += cells
		for _, difference := range differences {
			outcome.Differences = append(outcome.Differences, plain(name)+": "+difference)
		}
	}
	return outcome, nil
}

func tablesIn(dir string) ([]string, error) {
	var names []string
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		switch hidden := err == nil && name != "." && strings.HasPrefix(entry.Name(), "."); {
		case err != nil:
			return err
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && strings.EqualFold(filepath.Ext(name), ".csv"):
			names = append(names, name)
		}
		return nil
	})
	return names, err
}

func files(gotPath, wantPath string, tolerance Tolerance) (cells int, differences []string) {
	want, err := read(wantPath)
	if err != nil {
		return 0, []string{err.Error()}
	}
	got, err := read(gotPath)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, []string{"missing table"}
	} else if err != nil {
		return 0, []string{err.Error()}
	}
	return compare(got, want, tolerance)
}
