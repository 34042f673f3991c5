package once

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Hash returns the SHA-256 of a file in hexadecimal. Within a scope it reads the file again only if its [Stamp] has
// changed.
func Hash(ctx context.Context, path string) (string, error) {
	stamp, err := Stamp(path)
	if err != nil {
		return "", err
	}
	return Do(ctx, "sha256 "+stamp+" "+path, func() (string, error) {
		file, err := os.Open(path)
		if err != nil {
			return "", cannotRead(path, err)
		}
		defer file.Close()
		sum := sha256.New()
		if _, err := io.Copy(sum, file); err != nil {
			return "", cannotRead(path, err)
		}
		return fmt.Sprintf("%x", sum.Sum(nil)), nil
	})
}

// Stamp returns a text that changes when a plain file is written or replaced.
func Stamp(path string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", cannotRead(path, err)
	case !info.Mode().IsRegular(): // opening a pipe would block, and hashing it would leave nothing for the jobs
		return "", fmt.Errorf("%s is a folder, a pipe or a device: name a plain file, or a pattern such as *.csv", path)
	}
	return fmt.Sprintf("%d/%d/%s", info.Size(), info.ModTime().UnixNano(), identity(path)), nil
}

func cannotRead(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}
