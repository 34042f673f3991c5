//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestFailedWriteLeavesOnlyTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	must(t, WriteBytes(path, []byte("old")))
	err := Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, syscall.ENOSPC)
	})
	if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), path) {
		t.Errorf("got error %v, want the cause and the path", err)
	}
	wantContent(t, path, "old")
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestLinkAndPermissionsSurvive(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	must(t, os.WriteFile(target, []byte("old"), 0o600))
	must(t, os.Symlink(target, link))
	must(t, WriteBytes(link, []byte("new")))
	wantContent(t, target, "new")
	info, err := os.Stat(target)
	must(t, err)
	if info.Mode().Perm() != 0o600 {
		t.Errorf("permissions became %v", info.Mode())
	}
}

func TestPipeIsWrittenToAndNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	reader, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	defer reader.Close()
	must(t, WriteBytes(path, []byte("data")))
	if got, err := io.ReadAll(reader); string(got) != "data" {
		t.Errorf("the pipe gave %q (%v)", got, err)
	}
}

func TestADanglingLinkIsWrittenThrough(t *testing.T) {
	folder := t.TempDir()
	in := func(name string) string { return filepath.Join(folder, name) }
	if err := errors.Join(os.Mkdir(in("runs"), 0o777), os.Symlink("runs/next", in("latest")),
		os.Symlink("../runs/new", in("runs/next")), os.Symlink("loop", in("loop"))); err != nil {
		t.Skip(err)
	}
	if err := WriteBytes(in("latest"), []byte("data")); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(in("runs/new"))
	if target, _ := os.Readlink(in("latest")); string(content) != "data" || target != "runs/next" {
		t.Errorf("the target holds %q, and the link leads to %q", content, target)
	}
	if WriteBytes(in("loop"), nil) == nil {
		t.Error("a link to itself was replaced")
	}
}
