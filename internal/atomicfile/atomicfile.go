// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write lets fill write a temporary file beside path, and renames it to path if all went well. Otherwise path
// is left as it was. A symbolic link is followed, an existing file keeps its permissions, and a device or a pipe
// is written to directly.
func Write(path string, fill func(io.Writer) error) error {
	var err error
	if existing, missing := os.Stat(path); missing != nil || existing.Mode().IsRegular() {
		err = replace(path, existing, fill)
	} else {
		err = writeInPlace(path, fill)
	}
	if err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

// resolve returns the file that writing to path would change. Unlike filepath.EvalSymlinks, it follows a link whose
// target does not exist yet.
func resolve(path string) (string, error) {
	const mostLinks = 40 // as on Linux
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		target, notALink := os.Readlink(path)
		if notALink != nil {
			return path, nil
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target // Join would drop a .. that follows a link
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

func replace(path string, existing fs.FileInfo, fill func(io.Writer) error) error {
	path, err := resolve(path)
	if err != nil {
		return err
	}
	// A random name keeps writers on other hosts apart too, where a process id would not.
	temporary := filepath.Join(filepath.Dir(path), ".tmp-"+rand.Text())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if existing != nil {
		_ = file.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	if err = fillAndClose(file, fill); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to tell
	}
	return err
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return fillAndClose(file, fill)
}

func fillAndClose(file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	err := fill(buffer)
	if err == nil {
		err = buffer.Flush()
	}
	return cmp.Or(err, file.Close())
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// cannotWrite names the file that the user asked for instead of the temporary one.
func cannotWrite(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
