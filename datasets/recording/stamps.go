package recording

import (
	"math"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/table"
)

// stamps is the text of a time column, kept so that it can be written back digit for digit.
type stamps struct {
	heading string // empty if there is no time column
	column  table.Column
	text    []byte
	ends    []uint32 // of each row's text

	calendar cell.Calendar
	origin   cell.Instant // the first time
	started  bool
}

// add keeps a cell, and returns its time since the first, or NaN.
func (s *stamps) add(text string) float64 {
	var instant cell.Instant
	var ok bool
	if s.column.Kind == cell.Date {
		instant, ok = s.calendar.Read(text)
	} else if plain, isNumber := s.column.Notation.Plain(text); isNumber {
		if instant, ok = cell.ParseInstant(plain); ok {
			text = plain
		}
	}
	if !ok || s.column.Kind == cell.Date {
		text = defuse(text)
	}
	s.text = append(s.text, text...)
	s.endRow()
	if !ok {
		return math.NaN()
	}
	if !s.started {
		s.origin, s.started = instant, true
	}
	return instant.Since(s.origin)
}

func (s *stamps) endRow() { s.ends = append(s.ends, uint32(len(s.text))) }

func (s *stamps) at(row int) []byte {
	if row == 0 {
		return s.text[:s.ends[0]]
	}
	return s.text[s.ends[row-1]:s.ends[row]]
}

// even returns n times, a step apart from start. Numbers keep their unit and origin; dates become seconds.
func (s *stamps) even(n int, start, step float64) stamps {
	even := stamps{heading: s.heading, column: s.column, ends: make([]uint32, 0, n)}
	origin := s.origin
	if s.column.Kind == cell.Date {
		even.heading, even.column, origin, start = "time (s)", table.Column{}, cell.Instant{}, 0
	}
	decimals := min(max(6-int(math.Floor(math.Log10(step))), 0), 30)
	for i := range n {
		even.text = origin.AppendAfter(even.text, start+float64(i)*step, decimals)
		even.endRow()
	}
	return even
}
