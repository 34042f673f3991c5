package store

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path"

	"flowtopo/internal/once"
)

// Version 1 kept a file for each result, another for its pictures, and one for each note. They are read where they
// lie, as records with the serial number 0, until Tidy folds them into a log.
const (
	resultsOfVersion1 = "jobs"
	notesOfVersion1   = "notes"
)

var keyForm = once.Pattern(`^[0-9a-f]{32}$`)

// IsKey reports whether a text can be the key of a job.
func IsKey(text string) bool { return keyForm().MatchString(text) }

type noteOfVersion1 struct {
	Skipped bool   `json:"skipped"`
	Reason  string `json:"reason"`
}

func resultOfVersion1(key string) string { return path.Join(resultsOfVersion1, key[:2], key) }

func (s Store) hasVersion1() bool {
	_, errResults := os.Stat(s.Path(resultsOfVersion1))
	_, errNotes := os.Stat(s.Path(notesOfVersion1))
	return errResults == nil || errNotes == nil
}

func (j *Journal) scanVersion1(ctx context.Context) error {
	if j.version1 != nil || !j.store.hasVersion1() {
		return nil
	}
	j.version1 = &log{fate: closed}
	folders, _ := fs.Glob(os.DirFS(j.store.root), resultsOfVersion1+"/??") // the pattern is valid
	for _, folder := range append(folders, notesOfVersion1) {
		keys, err := j.store.List(folder)
		for i := 0; i < len(keys) && err == nil; i++ {
			if err = ctx.Err(); err == nil && IsKey(keys[i]) {
				err = j.indexVersion1(folder, keys[i])
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (j *Journal) indexVersion1(folder, key string) error {
	body, err := j.store.read(folder + "/" + key)
	switch {
	case errors.Is(err, ErrDamaged):
		j.entry(idOf(key)).damaged = true
		return nil
	case isGone(err):
		return nil
	case err != nil:
		return err
	}
	r := record{log: j.version1, kind: Finished, length: uint32(len(body))}
	if folder == notesOfVersion1 {
		var note noteOfVersion1
		if r.kind = Failed; json.Unmarshal(body, &note) == nil && note.Skipped {
			r.kind = Skipped
		}
	} else if pictures, err := j.store.read(resultOfVersion1(key) + "-pictures"); err == nil {
		r.marks, r.length = withPictures, r.length+uint32(len(pictures))
	}
	j.version1.size += int64(r.length)
	j.index(idOf(key), r)
	return nil
}

func (s Store) bodyOfVersion1(job id, r record) ([]byte, error) {
	key := job.String()
	if r.kind != Finished {
		note, err := Get[noteOfVersion1](s, notesOfVersion1+"/"+key)
		if err != nil {
			return nil, err
		}
		return json.Marshal(note.Reason)
	}
	if r.marks&withPictures == 0 {
		body, err := s.read(resultOfVersion1(key))
		return bytes.TrimSpace(body), err
	}
	result, err := Get[Result](s, resultOfVersion1(key))
	if result.Featured = true; err == nil {
		result.Pictures, err = Get[[]Table](s, resultOfVersion1(key)+"-pictures")
	}
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}
