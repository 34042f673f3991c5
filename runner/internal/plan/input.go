package plan

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
)

// Input is a file that results depend on.
type Input struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// Program identifies the binary that planned the jobs.
type Program struct {
	Version string `json:"version"`
	SHA256  string `json:"sha256"`
}

// Executable returns a path to the running program. On Linux it stays right when a rebuild replaces the file.
func Executable() (string, error) {
	const self = "/proc/self/exe"
	if isFile(self) {
		return self, nil
	}
	return os.Executable()
}

// ExecutableHash returns the SHA-256 of the running program.
var ExecutableHash = sync.OnceValues(func() (string, error) {
	path, err := Executable()
	if err != nil {
		return "", err
	}
	return hashFile(path)
})

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func hashFile(path string) (string, error) {
	// Opening a pipe would block, and hashing it would leave nothing for the jobs.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is a folder, a pipe or a device: name a plain file", path)
	}
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return "", fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	}
	defer file.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return "", err
	}
	return fmt.Sprintf("%x", sum.Sum(nil)), nil
}

// Watch notices inputs that are no longer what was planned. It is safe for concurrent use.
type Watch struct {
	mu       sync.Mutex
	verified map[Input]fs.FileInfo
}

// Check returns an error if an input has changed. It reads a file again only if its size or time has.
func (w *Watch) Check(inputs []Input) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, input := range inputs {
		now, err := os.Stat(input.Path)
		if then, known := w.verified[input]; err == nil && known &&
			os.SameFile(then, now) && then.Size() == now.Size() && then.ModTime().Equal(now.ModTime()) {
			continue
		}
		if sum, err := hashFile(input.Path); err != nil {
			return err
		} else if sum != input.SHA256 {
			return fmt.Errorf("%s has changed since the jobs were planned: start the run again", input.Path)
		}
		if w.verified == nil {
			w.verified = map[Input]fs.FileInfo{}
		}
		if err == nil {
			w.verified[input] = now
		}
	}
	return nil
}
