package store

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"os"
	"slices"
)

const (
	// mostSmallLogs is how many small logs may gather before they are folded into one.
	mostSmallLogs = 32
	// A log of this size is left alone, so that folding does not copy the whole store again and again.
	largeLogBytes = 32 << 20
)

var errOvertaken = errors.New("another process is rewriting the store: try again when it has ended")

// Tidy folds the small logs of ended processes into one if there are many, and with them the files of version 1.
func (s Store) Tidy(ctx context.Context) error {
	stems, err := s.logStems()
	if err != nil || len(stems) <= mostSmallLogs && !s.hasVersion1() {
		return err
	}
	unlock, taken := s.TryLock("folding") // two at once lose nothing, but do the work twice
	if taken {
		return nil
	}
	defer unlock()
	j, err := s.settled(ctx, largeLogBytes)
	if err != nil || len(j.logs) <= mostSmallLogs && j.version1 == nil {
		return err
	}
	if _, err := j.fold(ctx, func(string) bool { return true }, false); !errors.Is(err, errOvertaken) {
		return err
	}
	return nil
}

// Pruned counts what Prune removes.
type Pruned struct {
	Results int
	Bytes   int64
}

// Prune folds the logs of all ended processes into one, without the jobs that are not wanted. A dry run only counts.
func (s Store) Prune(ctx context.Context, wanted func(key string) bool, dryRun bool) (Pruned, error) {
	j, err := s.settled(ctx, 1<<62)
	if err != nil {
		return Pruned{}, err
	}
	return j.fold(ctx, wanted, dryRun)
}

// settled returns a journal of only those logs that nobody writes to any more. What fold keeps must be decided among
// these alone: a record that gave way to one in another log could be lost along with it, to another process's fold.
func (s Store) settled(ctx context.Context, below int64) (*Journal, error) {
	j := s.newJournal()
	stems, err := s.logStems()
	if err = cmp.Or(err, j.scanVersion1(ctx)); err != nil {
		return nil, err
	}
	for _, stem := range stems {
		probe := &log{stem: stem}
		file, err := probe.open()
		if err == nil {
			err = probe.judge(file)
			file.Close()
		}
		if err == nil && probe.settled && probe.size < below {
			err = j.scan(ctx, stem)
		}
		if err != nil && !isGone(err) {
			return nil, err
		}
	}
	return j, nil
}

// fold copies the journal's latest records into a new log, and removes the old ones once that is safe on disk.
func (j *Journal) fold(ctx context.Context, wanted func(key string) bool, dryRun bool) (Pruned, error) {
	defer j.release()
	type kept struct {
		job id
		record
	}
	var pruned Pruned
	var records []kept
	for _, l := range append(slices.Collect(maps.Values(j.logs)), cmp.Or(j.version1, &log{})) {
		pruned.Bytes += l.size
	}
	for job, e := range j.jobs {
		for _, r := range []record{e.result, e.lastAttempt()} {
			if r.kind != Nothing && wanted(job.String()) {
				records, pruned.Bytes = append(records, kept{job, r}), pruned.Bytes-int64(r.length)
			} else if r.kind == Finished {
				pruned.Results++
			}
		}
	}
	if dryRun || len(j.jobs) == 0 && len(j.logs) == 0 {
		return pruned, nil
	}
	slices.SortFunc(records, func(a, b kept) int { // so that each log is read once, from start to end
		return cmp.Or(cmp.Compare(a.log.stem, b.log.stem), cmp.Compare(a.offset, b.offset))
	})
	w, err := j.store.newWriter()
	if err != nil {
		return Pruned{}, err
	}
	for i := 0; i < len(records) && err == nil; i++ {
		var body []byte
		if body, err = j.body(records[i].job, records[i].record); err == nil {
			_, err = w.append(records[i].line(records[i].job, body))
		}
		err = cmp.Or(err, ctx.Err())
	}
	if err = cmp.Or(err, w.err, w.file.Sync(), w.close()); isGone(err) {
		return Pruned{}, cmp.Or(w.log.remove(), errOvertaken)
	} else if err != nil {
		return Pruned{}, cmp.Or(err, w.log.remove())
	}
	return pruned, j.removeSources()
}

func (j *Journal) removeSources() error {
	for _, l := range j.logs {
		if err := l.remove(); err != nil {
			return err
		}
	}
	if j.version1 == nil {
		return nil
	}
	return cmp.Or(os.RemoveAll(j.store.Path(resultsOfVersion1)), os.RemoveAll(j.store.Path(notesOfVersion1)))
}

// TryLock takes a lock of the store unless another process has. Some file systems have no locks, or keep them within
// a node, so it may spare work but must not guard results.
func (s Store) TryLock(name string) (unlock func(), taken bool) {
	file, err := os.OpenFile(s.Path(name+".lock"), os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return func() {}, false
	}
	if tryLock(file) {
		file.Close()
		return nil, true
	}
	return func() { file.Close() }, false
}
