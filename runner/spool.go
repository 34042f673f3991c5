package runner

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"sync"

	"flowtopo/runner/table"
)

// spoolBuffer is how much stays in memory, so a small table needs no file.
const spoolBuffer = 256 << 10

// spool holds rows of one width on disk, each with the number of its job, in a form that is quick to read many times.
// Once all rows are added, it can be read from any goroutine.
type spool struct {
	dir    string // for the file, if it needs one
	width  int
	rows   int
	buffer []byte
	file   *os.File
	size   int64

	mu  sync.Mutex
	err error
}

// Add appends a row. A cell is stored as 0 and the bits of a number, or as its text's length plus 1 and the text.
func (s *spool) Add(job int, row []table.Cell) error {
	s.rows, s.buffer = s.rows+1, binary.AppendUvarint(s.buffer, uint64(job))
	for _, cell := range row {
		if cell.IsNumber() {
			s.buffer = binary.LittleEndian.AppendUint64(append(s.buffer, 0), math.Float64bits(cell.Float()))
		} else {
			s.buffer = append(binary.AppendUvarint(s.buffer, uint64(len(cell.String())+1)), cell.String()...)
		}
	}
	if len(s.buffer) < spoolBuffer {
		return nil
	}
	if s.file == nil {
		file, err := os.CreateTemp(s.dir, ".tmp-")
		if err != nil {
			return fmt.Errorf("cannot set rows aside: %w", err)
		}
		s.file = file
		_ = os.Remove(file.Name()) // where an open file can be removed, a killed merge leaves nothing behind
	}
	if _, err := s.file.Write(s.buffer); err != nil {
		return fmt.Errorf("cannot set rows aside: %w", err)
	}
	s.size, s.buffer = s.size+int64(len(s.buffer)), s.buffer[:0]
	return nil
}

// All yields each row behind as many empty cells as the caller wants to fill in. It stops early at an error, which
// [spool.Err] then returns.
func (s *spool) All(front int) iter.Seq2[int, []table.Cell] {
	return func(yield func(int, []table.Cell) bool) {
		in := bufio.NewReader(io.MultiReader(io.NewSectionReader(s.file, 0, s.size), bytes.NewReader(s.buffer)))
		texts := make([]string, s.width) // a column often repeats its text, which is then shared
		for range s.rows {
			row := make([]table.Cell, front+s.width)
			job, err := binary.ReadUvarint(in)
			for i := 0; i < s.width && err == nil; i++ {
				row[front+i], err = readCell(in, &texts[i])
			}
			if err != nil {
				s.mu.Lock()
				defer s.mu.Unlock()
				s.err = fmt.Errorf("cannot read back the rows that were set aside: %w", err)
				return
			}
			if !yield(int(job), row) {
				return
			}
		}
	}
}

func readCell(in *bufio.Reader, previous *string) (table.Cell, error) {
	tag, err := binary.ReadUvarint(in)
	length := int(tag) - 1
	if tag == 0 {
		length = 8
	}
	content, errPeek := in.Peek(length)
	if errPeek == nil {
		_, errPeek = in.Discard(length)
	} else { // longer than the reader's buffer
		content = make([]byte, length)
		_, errPeek = io.ReadFull(in, content)
	}
	if tag == 0 {
		return table.Number(math.Float64frombits(binary.LittleEndian.Uint64(content))), cmp.Or(err, errPeek)
	}
	if string(content) != *previous {
		*previous = string(content)
	}
	return table.Text(*previous), cmp.Or(err, errPeek)
}

// Err returns the error that cut a reading short.
func (s *spool) Err() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// Close removes the spool's file.
func (s *spool) Close() {
	if s.file != nil {
		s.file.Close()
		_ = os.Remove(s.file.Name()) // usually gone already
	}
}
