package layout

import (
	"errors"
	"fmt"
	"io"

	"flowtopo/datasets/internal/table"
)

// HeadBytes bounds the head of a file with long lines.
const HeadBytes = 2 << 20

// Source is a file as rows.
type Source struct {
	table.Request
	Head    []Row            // any rows that have been read already
	Next    func(*Row) error // gives the rows after those, and then io.EOF; may reuse the row's cells
	Noun    string           // "line" or "row"
	Aligned bool             // cells are set off by runs of space, so an empty one leaves no trace
	Commas  bool             // cells are set off by commas
	Stored  bool             // numbers are stored as such, and come with a decimal point

	// A source that knows its names gives only data rows.
	Names, Units []string
	Above        []Row           // a preamble that is not among the rows
	Notes        func() []string // what Next has passed over; may be nil

	ended    bool // the head holds all of the table
	turned   bool
	warnings []string
}

func (s *Source) readRow() error {
	var row Row
	err := s.Next(&row)
	if s.ended = errors.Is(err, io.EOF); s.ended {
		return nil
	}
	s.Head = append(s.Head, row)
	return err
}

func (s *Source) fillHead() error {
	for i, size := 0, 0; i < table.HeadRows && size < HeadBytes && !s.ended; i++ {
		if i == len(s.Head) {
			if err := s.readRow(); err != nil || s.ended {
				return err
			}
		}
		size += len(s.Head[i].Line)
	}
	return nil
}

// skipToHeader makes the row that the user named the first.
func (s *Source) skipToHeader() error {
	for len(s.Head) > 0 && s.Head[0].Number < s.Header {
		if len(s.Above) < table.HeadRows && !s.Head[0].IsBlank() {
			s.Above = append(s.Above, s.Head[0])
		}
		if s.Head = s.Head[1:]; len(s.Head) == 0 {
			if err := s.fillHead(); err != nil {
				return err
			}
		}
	}
	if len(s.Head) == 0 || s.Head[0].Number != s.Header || s.Head[0].IsBlank() {
		return fmt.Errorf("%s: %s %d holds no names", s.Flag("header"), s.Noun, s.Header)
	}
	return s.fillHead()
}
