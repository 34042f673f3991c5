// Package store keeps a result folder's plans and job results, so that any number of processes can share them, also
// on NFS. A plan is a file that is written whole and renamed into place. Results are lines in logs, of which each
// process writes its own. Both carry checksums.
package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"flowtopo/internal/atomicfile"
)

const (
	// Folder is the store's name within a result folder.
	Folder = "_store"
	// Version is the version of the store's layout and of the files that are written to it. Version 1 is read too.
	Version = 2

	magic     = "flowtopo-store"
	extension = ".rec"
)

// ErrDamaged says that a file is not what was written.
var ErrDamaged = errors.New("damaged")

// Store is the job store of one result folder.
type Store struct{ root string }

// Open returns the store in dir, which need not exist yet. It refuses a store of a later version.
func Open(dir string) (Store, error) {
	s := Store{filepath.Join(dir, Folder)}
	content, _ := os.ReadFile(s.Path("version")) // if it is lost or damaged, each file still tells its own
	if version, err := strconv.Atoi(strings.TrimSpace(string(content))); err == nil && version > Version {
		return s, laterVersion(dir, version)
	}
	return s, nil
}

func laterVersion(path string, version int) error {
	return fmt.Errorf("%s has a job store of version %d, and this program reads up to version %d: "+
		"use the flowtopo that wrote it, or another folder", path, version, Version)
}

// versionIn returns the version in a file's first line, or 0.
func versionIn(line []byte) (version int) {
	_, _ = fmt.Sscanf(string(line), magic+" %d", &version)
	return version
}

// Create makes the store's folder and marks it with its version.
func (s Store) Create() error { return s.writeIfChanged("version", fmt.Appendf(nil, "%d\n", Version)) }

// Path returns where a name with slashes lies on disk.
func (s Store) Path(name string) string { return filepath.Join(s.root, filepath.FromSlash(name)) }

// Put stores a record under a name such as "plans/denoising".
func Put[Record any](s Store, name string, record Record) error {
	body, err := json.Marshal(record)
	if err != nil {
		return err
	}
	body = append(body, '\n')
	return s.writeIfChanged(name+extension, append([]byte(header(Version, name, body)+"\n"), body...))
}

// Get returns a record. Its error matches fs.ErrNotExist or ErrDamaged where one of those is the cause.
func Get[Record any](s Store, name string) (record Record, err error) {
	body, err := s.read(name)
	if err == nil && json.Unmarshal(body, &record) != nil {
		err = s.damaged(name)
	}
	return record, err
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// List returns the last part of the name of each record in a folder of the store.
func (s Store) List(folder string) ([]string, error) {
	entries, err := os.ReadDir(s.Path(folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var names []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), extension); ok && !strings.HasPrefix(name, ".") {
			names = append(names, name)
		}
	}
	return names, err
}

// header covers the name too, so that a file copied over another is noticed.
func header(version int, name string, body []byte) string {
	sum := sha256.New()
	fmt.Fprintln(sum, name)
	sum.Write(body)
	return fmt.Sprintf("%s %d %x", magic, version, sum.Sum(nil))
}

func (s Store) read(name string) ([]byte, error) {
	content, err := os.ReadFile(s.Path(name + extension))
	if errors.Is(err, syscall.ESTALE) { // on NFS, another host has just replaced the file
		content, err = os.ReadFile(s.Path(name + extension))
	}
	if err != nil {
		return nil, err
	}
	first, body, _ := bytes.Cut(content, []byte("\n"))
	if string(first) != header(min(versionIn(first), Version), name, body) {
		return nil, s.damaged(name)
	}
	return body, nil
}

func (s Store) damaged(name string) error {
	return fmt.Errorf("%s is %w", s.Path(name+extension), ErrDamaged)
}

// writeIfChanged spares readers on other hosts the stale handle that replacing a file can give them.
func (s Store) writeIfChanged(name string, content []byte) error {
	if existing, err := os.ReadFile(s.Path(name)); err == nil && bytes.Equal(existing, content) {
		return nil
	}
	if err := os.MkdirAll(s.Path(path.Dir(name)), 0o777); err != nil {
		return fmt.Errorf("cannot make a folder for the results: %w", err)
	}
	return atomicfile.WriteBytes(s.Path(name), content)
}
