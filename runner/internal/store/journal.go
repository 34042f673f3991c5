package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
)

// mostOpenLogs keeps a merge of thousands of shards within the limit on open files.
const mostOpenLogs = 128

// Journal is an index of what the logs say of each job. It holds no results, only their places. It is safe for
// concurrent use.
type Journal struct {
	store Store

	mu       sync.Mutex
	logs     map[string]*log // by stem
	jobs     map[id]*entry
	version1 *log // stands for the files of a store of version 1, if there are any
	opened   int
	own      *writer
}

// entry is the latest result of a job, and the latest word on an attempt.
type entry struct {
	result, attempt record
	damaged         bool
}

// Job is where one job stands.
type Job struct {
	Finished    bool
	Pictures    bool // the result has those of a featured job
	Provisional bool // it serves the run that made it, and no later one
	Kept        bool // it was kept although stale
	// Attempt is the latest word on the job since its result, or Nothing.
	Attempt Kind
	Running bool
	Deaths  int // how often its process has ended while it was in flight
	Damaged bool
}

// Journal reads the store's logs. The journal must be closed.
func (s Store) Journal(ctx context.Context) (*Journal, error) {
	j := s.newJournal()
	return j, j.Refresh(ctx)
}

func (s Store) newJournal() *Journal {
	return &Journal{store: s, logs: map[string]*log{}, jobs: map[id]*entry{}}
}

// Refresh reads what other processes have written since.
func (j *Journal) Refresh(ctx context.Context) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.refresh(ctx)
}

func (j *Journal) refresh(ctx context.Context) error {
	if err := j.scanVersion1(ctx); err != nil {
		return err
	}
	// A log can be folded into another between the listing and the reading, so list until nothing is new.
	for seen, more := map[string]bool{}, true; more; {
		stems, err := j.store.logStems()
		if err != nil {
			return err
		}
		more = false
		for _, stem := range stems {
			if seen[stem] {
				continue
			}
			seen[stem], more = true, true
			if err := j.scan(ctx, stem); err != nil && !isGone(err) {
				return err
			}
		}
	}
	return nil
}

func (s Store) logStems() ([]string, error) {
	entries, err := os.ReadDir(s.Path(logsFolder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var stems []string
	for _, entry := range entries {
		if ending := filepath.Ext(entry.Name()); ending == openEnding || ending == closedEnding {
			stems = append(stems, s.Path(logsFolder+"/"+strings.TrimSuffix(entry.Name(), ending)))
		}
	}
	return stems, err
}

// isGone reports whether a file was removed, perhaps by another host while it was open here.
func isGone(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ESTALE) }

func (j *Journal) scan(ctx context.Context, stem string) error {
	l := j.logs[stem]
	if l == nil {
		l = &log{stem: stem}
		j.logs[stem] = l
	} else if l.settled || j.own != nil && l == j.own.log {
		return nil
	}
	return l.scan(ctx, func(line []byte, offset int64) bool {
		job, r, _, err := parseLine(line)
		if err != nil {
			j.entry(job).damaged = true
			return false
		}
		r.log, r.offset = l, offset
		j.index(job, r)
		return true
	})
}

func (j *Journal) entry(job id) *entry {
	if j.jobs[job] == nil {
		j.jobs[job] = &entry{}
	}
	return j.jobs[job]
}

func (j *Journal) index(job id, r record) {
	e := j.entry(job)
	latest := &e.attempt
	if r.kind >= Discarded {
		latest = &e.result
	}
	if r.supersedes(*latest) {
		*latest = r
	}
}

// lastAttempt returns the attempt unless a result has followed it. One that its process did not outlive has Died.
func (e *entry) lastAttempt() record {
	r := e.attempt
	if !r.supersedes(e.result) {
		return record{}
	} else if r.kind == Started && r.log.fate == vanished {
		r.kind, r.marks = Died, min(r.marks, math.MaxUint8-1)+1
	}
	return r
}

// Job returns where the job with a key stands.
func (j *Journal) Job(key string) Job {
	j.mu.Lock()
	defer j.mu.Unlock()
	e := j.jobs[idOf(key)]
	if e == nil {
		return Job{}
	}
	attempt := e.lastAttempt()
	return Job{
		Finished: e.result.kind == Finished, Pictures: e.result.marks&withPictures != 0,
		Provisional: e.result.marks&provisional != 0, Kept: e.result.marks&keptStale != 0, Damaged: e.damaged,
		Attempt: attempt.kind, Running: attempt.kind == Started && attempt.log.fate == writing, Deaths: int(attempt.marks),
	}
}

// Result returns the result of a finished job.
func (j *Journal) Result(ctx context.Context, key string) (Result, error) {
	return decode[Result](ctx, j, key, func(e *entry) record { return e.result })
}

// Reason returns why a job's last attempt failed or was skipped.
func (j *Journal) Reason(ctx context.Context, key string) (string, error) {
	return decode[string](ctx, j, key, func(e *entry) record { return e.attempt })
}

func decode[Body any](ctx context.Context, j *Journal, key string, choose func(*entry) record) (decoded Body, err error) {
	body, err := j.latest(ctx, idOf(key), choose)
	if err == nil && json.Unmarshal(body, &decoded) != nil {
		err = fmt.Errorf("the record of the job %s is %w", key, ErrDamaged)
	}
	return decoded, err
}

func (j *Journal) latest(ctx context.Context, job id, choose func(*entry) record) ([]byte, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	const tries = 5
	for try := 1; ; try++ {
		body, err := j.body(job, choose(j.entry(job)))
		if !isGone(err) || try == tries {
			return body, err
		}
		// Another process has folded the log into a new one.
		if err := j.forget(); err != nil {
			return nil, err
		}
		if err := j.refresh(ctx); err != nil {
			return nil, err
		}
	}
}

func (j *Journal) body(job id, r record) ([]byte, error) {
	switch {
	case r.log == nil:
		return nil, fmt.Errorf("the record of the job %s was removed meanwhile", job)
	case r.log == j.version1:
		return j.store.bodyOfVersion1(job, r)
	case r.log.file == nil:
		if j.opened++; j.opened%mostOpenLogs == 0 {
			j.release()
		}
		file, err := r.log.open()
		if err != nil {
			return nil, err
		}
		r.log.file = file
	}
	line := make([]byte, r.length)
	if _, err := r.log.file.ReadAt(line, r.offset); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", r.log.file.Name(), err)
	}
	found, _, body, err := parseLine(line)
	if err != nil || found != job {
		return nil, fmt.Errorf("%s is %w", r.log.file.Name(), ErrDamaged)
	}
	return body, nil
}

func (j *Journal) release() {
	for _, l := range j.logs {
		l.release()
	}
}

// forget empties the index, but for the records of the log that this process is writing.
func (j *Journal) forget() error {
	j.release()
	j.logs, j.jobs, j.version1 = map[string]*log{}, map[id]*entry{}, nil
	if j.own == nil {
		return nil
	}
	own := j.own
	j.own, j.logs[own.log.stem], own.log.read = nil, own.log, 0
	err := j.scan(context.Background(), own.log.stem)
	j.own, own.log.fate, own.log.settled = own, writing, false
	return err
}

// Note records a word on an attempt, or discards a result.
func (j *Journal) Note(key string, kind Kind, deaths int, reason string) error {
	body, _ := json.Marshal(reason) // strings always marshal
	return j.append(idOf(key), record{kind: kind, marks: uint8(min(deaths, math.MaxUint8))}, body)
}

// Finish records a result.
func (j *Journal) Finish(key string, result Result) error {
	body, err := json.Marshal(result)
	if err != nil {
		return err
	}
	r := record{kind: Finished}
	if result.Featured {
		r.marks |= withPictures
	}
	if result.Provisional {
		r.marks |= provisional
	}
	if result.Kept != "" {
		r.marks |= keptStale
	}
	return j.append(idOf(key), r, body)
}

func (j *Journal) append(job id, r record, body []byte) (err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.own != nil && j.own.mayBeAbandoned() {
		if err := j.closeOwn(); err != nil {
			return err
		}
	}
	if j.own == nil {
		if j.own, err = j.store.newWriter(); err != nil {
			return err
		}
		j.logs[j.own.log.stem] = j.own.log
	}
	e := j.entry(job)
	r.serial = max(e.result.serial, e.attempt.serial) + 1
	line := r.line(job, body)
	r.log, r.length = j.own.log, uint32(len(line))
	if r.offset, err = j.own.append(line); err == nil {
		j.index(job, r)
	}
	return err
}

func (j *Journal) closeOwn() error {
	own := j.own
	if j.own = nil; own == nil {
		return nil
	}
	return cmp.Or(own.close(), own.err)
}

// Close ends the journal's own log, if it has begun one.
func (j *Journal) Close() error {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.release()
	return j.closeOwn()
}
