package store

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
)

// Kind is what a record says of a job.
type Kind uint8

// The kinds. Where two processes give records of one job the same serial number, the later kind here prevails.
const (
	Nothing   Kind = iota
	Started        // in flight, or interrupted
	Queued         // sent to a scheduler, so an earlier failure is history
	Died           // in flight when its process ended without a word
	Skipped        // the body is the reason
	Failed         // likewise
	Discarded      // withdraws the result
	Finished       // the body is a Result
)

var kindNames = []string{"", "started", "queued", "died", "skipped", "failed", "discarded", "finished"}

// The marks of a finished job.
const (
	withPictures = 1 << iota
	provisional
	keptStale
)

// id is a job's key in half the space.
type id [16]byte

func idOf(key string) (job id) {
	_, _ = hex.Decode(job[:], []byte(key)) // plans hold only valid keys
	return job
}

func (job id) String() string { return hex.EncodeToString(job[:]) }

// record is the head of a line in a log, and where that line is. The line is
//
//	CRC KIND KEY SERIAL MARKS JSON
//
// Serial numbers order the records of one job without a clock: each is above all that its writer had seen.
type record struct {
	offset int64
	log    *log
	length uint32
	serial uint32
	kind   Kind
	marks  uint8 // of a result, the bits above; of an attempt, how often the job has been in flight at a death
}

func (r record) supersedes(other record) bool {
	if r.serial != other.serial {
		return r.serial > other.serial
	} else if r.kind != other.kind {
		return r.kind > other.kind
	}
	return r.marks > other.marks
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(text []byte) []byte { return fmt.Appendf(nil, "%08x", crc32.Checksum(text, castagnoli)) }

func (r record) line(job id, body []byte) []byte {
	text := fmt.Appendf(nil, "%s %s %d %d %s\n", kindNames[r.kind], job, r.serial, r.marks, body)
	return slices.Concat(checksum(text), []byte(" "), text)
}

// parseLine returns the job even of a damaged line, if that much can be read.
func parseLine(line []byte) (job id, r record, body []byte, err error) {
	fields := bytes.SplitN(line, []byte(" "), 6)
	if len(fields) < 6 || len(fields[2]) != 2*len(job) {
		return job, r, nil, ErrDamaged
	}
	job = idOf(string(fields[2]))
	kind := slices.Index(kindNames, string(fields[1]))
	serial, errSerial := strconv.ParseUint(string(fields[3]), 10, 32)
	marks, errMarks := strconv.ParseUint(string(fields[4]), 10, 8)
	if !bytes.Equal(fields[0], checksum(line[len(fields[0])+1:])) || kind < 1 || errSerial != nil || errMarks != nil {
		return job, r, nil, ErrDamaged
	}
	r = record{kind: Kind(kind), serial: uint32(serial), marks: uint8(marks), length: uint32(len(line))}
	return job, r, bytes.TrimSuffix(fields[5], []byte("\n")), nil
}
