package recording

import (
	"bufio"
	"context"
	"os"
	"path/filepath"
	"slices"

	"flowtopo/datasets/internal/table"
	"flowtopo/datasets/internal/wfdb"
)

// Files returns the paths of all the files that [ReadFile] takes the recording at path from: path itself, and after a
// WFDB header its signal files and segments, in the order of their names. An error begins with the path.
func Files(ctx context.Context, path string) ([]string, error) {
	paths := []string{path}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return paths, nil // looking into a pipe would use it up
	}
	err := withFile(ctx, path, func(f *table.File) error {
		if decodeText(f, nil) != nil || !(wfdb.Format{}).Matches(f) {
			return nil
		}
		names, err := wfdb.Files(f)
		for _, name := range names {
			paths = append(paths, filepath.Join(f.Folder, name))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return paths, nil
}

// withFile lets use read the unpacked content at path, and puts the path before an error.
func withFile(ctx context.Context, path string, use func(*table.File) error) error {
	file, err := os.Open(path)
	if err != nil {
		return located(path, err)
	}
	defer file.Close()
	f, _, err := unpack(ctx, file, filepath.Dir(path))
	if err == nil {
		defer f.Close()
		err = use(f)
	}
	if err != nil {
		return located(path, err)
	}
	return nil
}

// headerBeside returns the path of a WFDB header that names the file at path as a signal file, or nothing.
func headerBeside(f *table.File, path string) string {
	content, err := f.Companion(headerName(path))
	if err != nil || headerName(path) == filepath.Base(path) {
		return ""
	}
	header := &table.File{Reader: bufio.NewReader(content), Folder: f.Folder}
	if names, _ := wfdb.Files(header); !slices.Contains(names, filepath.Base(path)) { // what is no header names nothing
		return ""
	}
	return filepath.Join(f.Folder, headerName(path))
}
