package store

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// A log is the file to which one process appends its records. No two processes ever write to one file, which is what
// makes appending safe on NFS. The writer holds a lock on it, and renames it when done, so an open log that nobody
// has locked is that of a process that died.
const (
	logsFolder      = "results"
	openEnding      = ".open"
	closedEnding    = ".log"
	abandonedAfter  = 24 * time.Hour
	readBufferBytes = 1 << 16
)

var logHeader = fmt.Appendf(nil, "%s %d\n", magic, Version)

// hostMark starts the names of this host's logs. A lock proves nothing about a writer on another host, as some
// cluster file systems keep locks within a node.
var hostMark = func() string {
	host, _ := os.Hostname() // hosts without a name count as one
	return fmt.Sprintf("%.4x-", sha256.Sum256([]byte(host)))
}()

// fate is what has become of a log's writer.
type fate uint8

const (
	vanished fate = iota // as far as this host can tell
	writing
	closed
)

type log struct {
	stem    string // the path without its ending
	fate    fate
	settled bool  // nothing more will be written to it
	read    int64 // how many bytes are in the index
	size    int64
	file    *os.File // for reading single records, or nil
}

func (l *log) open() (*os.File, error) {
	file, err := os.Open(l.stem + closedEnding)
	if errors.Is(err, fs.ErrNotExist) {
		if file, err = os.Open(l.stem + openEnding); errors.Is(err, fs.ErrNotExist) {
			return os.Open(l.stem + closedEnding) // renamed between the two
		}
	}
	return file, err
}

// scan passes on the lines that are new. It asks for the writer's fate first, so that the lines of one that has
// ended are all there.
func (l *log) scan(ctx context.Context, each func(line []byte, offset int64) (intact bool)) error {
	file, err := l.open()
	if err != nil {
		return err
	}
	defer file.Close()
	if err := l.judge(file); err != nil {
		return err
	}
	lines := bufio.NewReaderSize(io.NewSectionReader(file, l.read, math.MaxInt64-l.read), readBufferBytes)
	for offset, whole := l.read, true; ctx.Err() == nil; {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) { // the rest is being written, or was cut short
			return nil
		} else if err != nil {
			return err
		}
		if offset == 0 && bytes.HasPrefix(line, []byte(magic)) {
			if version := versionIn(line); version > Version {
				return laterVersion(file.Name(), version)
			}
		} else if !each(line, offset) {
			whole = false // on NFS a growing file can show holes, so look here again
		}
		if offset += int64(len(line)); whole {
			l.read = offset
		}
	}
	return ctx.Err()
}

func (l *log) judge(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if l.size = info.Size(); strings.HasSuffix(file.Name(), closedEnding) {
		l.fate, l.settled = closed, true
		return nil
	}
	held, known, idle := true, false, time.Since(info.ModTime())
	if l.size > 0 || idle > abandonedAfter { // a writer takes its lock before it writes
		held, known = isLocked(file)
	}
	if l.fate = vanished; held {
		l.fate = writing
	}
	l.settled = !held && (known && strings.HasPrefix(filepath.Base(l.stem), hostMark) || idle > abandonedAfter)
	return nil
}

func (l *log) release() {
	if l.file != nil {
		l.file.Close()
		l.file = nil
	}
}

func (l *log) remove() error {
	l.release()
	return cmp.Or(remove(l.stem+closedEnding), remove(l.stem+openEnding))
}

// writer appends to a new log.
type writer struct {
	log  *log
	file *os.File
	last time.Time
	err  error // after a line that was cut short, no other can follow
}

func (s Store) newWriter() (*writer, error) {
	if err := s.Create(); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(s.Path(logsFolder), 0o777); err != nil {
		return nil, fmt.Errorf("cannot make a folder for the results: %w", err)
	}
	l := &log{stem: s.Path(logsFolder + "/" + hostMark + strings.ToLower(rand.Text()[:16])), fate: writing}
	file, err := os.OpenFile(l.stem+openEnding, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot store results: %w", err)
	}
	tryLock(file) // without locks, others take this process for dead, and at worst run its jobs last
	w := &writer{log: l, file: file}
	_, _ = w.append(logHeader) // its error comes back with the first record
	return w, nil
}

func (w *writer) append(line []byte) (offset int64, err error) {
	if w.err == nil {
		if _, err := w.file.Write(line); err != nil {
			w.err = fmt.Errorf("cannot store results: %w", err)
		}
	}
	offset, w.last = w.log.size, time.Now()
	w.log.size += int64(len(line))
	return offset, w.err
}

// mayBeAbandoned reports whether another host might soon take the log for that of a dead process.
func (w *writer) mayBeAbandoned() bool { return time.Since(w.last) > abandonedAfter/2 }

// close takes no space, so it succeeds on a full disk, whose jobs in flight must not be blamed for a death.
func (w *writer) close() error {
	err := w.file.Close()
	w.log.release()
	w.log.fate, w.log.settled = closed, true
	_ = os.Rename(w.log.stem+openEnding, w.log.stem+closedEnding) // an open log is read all the same
	if err != nil {
		return fmt.Errorf("cannot store results: %w", err)
	}
	return nil
}
