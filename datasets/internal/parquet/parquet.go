// Package parquet reads and writes Apache Parquet.
package parquet

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

const (
	what    = "the Parquet file"
	rateKey = "sampling_rate" // of the file's metadata, in hertz
)

// Format is Parquet.
type Format struct{}

// Matches also wants the first byte of a page's or the footer's header, since a text may begin with the same letters.
func (Format) Matches(f *table.File) bool { return f.Begins("PAR1\x15") }

// file is the columns that hold one value a row.
type file struct {
	*parquet.File
	content  *io.SectionReader
	leaves   []*parquet.Column
	meanings []meaning
}

// Open implements table.Format.
func (Format) Open(source *table.File) (t *table.Table, err error) {
	defer table.Blame(what, &err)
	f := &file{}
	if f.content, err = source.Whole(); err != nil {
		return nil, err
	}
	if f.File, err = parquet.OpenFile(f.content, f.content.Size(), parquet.SkipPageIndex(true),
		parquet.SkipBloomFilters(true)); err != nil {
		return nil, damaged(err)
	}
	t = &table.Table{Format: "Parquet", Groups: []table.Group{{Rows: int(min(max(f.NumRows(), 0), math.MaxInt32))}},
		Read: f.read}
	if text, found := f.Lookup(rateKey); found {
		if rate, _ := strconv.ParseFloat(text, 64); limit.IsRate(rate) {
			t.Groups[0].Rate = rate
		}
	}
	if skipped := f.addColumns(t, f.Root(), f.durationUnits()); skipped != nil {
		t.Warnings = []string{"left out for holding lists or unknown types: " + cell.List(skipped)}
	}
	if len(t.Columns) == 0 {
		return nil, errors.New(strings.Join(append([]string{"no column holds one value a row"}, t.Warnings...), "; "))
	} else if err := limit.CheckColumns(len(t.Columns)); err != nil {
		return nil, err
	}
	return t, t.ReadHeads()
}

func damaged(cause error) error {
	return errors.New(what + " is damaged or cut short: " + cell.Tidy(cause.Error())) // not wrapped, lest it pass for the end
}

// durationUnits returns the units that pandas notes for its durations, which Parquet stores as bare numbers.
func (f *file) durationUnits() map[string]string {
	var pandas struct {
		Columns []struct {
			Name string `json:"field_name"`
			Type string `json:"numpy_type"`
		}
	}
	text, _ := f.Lookup("pandas")
	_ = json.Unmarshal([]byte(text), &pandas) // without it the unit is guessed, with a warning
	units := map[string]string{}
	for _, column := range pandas.Columns {
		if unit, found := strings.CutPrefix(column.Type, "timedelta64["); found {
			units[column.Name] = strings.TrimSuffix(unit, "]")
		}
	}
	return units
}

func (f *file) addColumns(t *table.Table, parent *parquet.Column, units map[string]string) (skipped []string) {
	for _, c := range parent.Columns() {
		name := strings.Join(c.Path(), ".")
		if c.MaxRepetitionLevel() == 0 && !c.Leaf() {
			skipped = append(skipped, f.addColumns(t, c, units)...)
			continue
		}
		m, known := meaning{}, false
		if c.MaxRepetitionLevel() == 0 {
			m, known = meaningOf(c.Type())
		}
		if !known {
			skipped = append(skipped, cell.Quote(c.Path()[0]))
			continue
		}
		column := table.NumberColumn(name, cmp.Or(m.unit, units[name]))
		if strings.HasPrefix(name, "__index_level_") { // what pandas calls an index without a name
			column.Heading, column.Aliases = "", []string{name}
		}
		if m.number == nil {
			column.Kind = cell.Text
		}
		t.Columns, f.leaves, f.meanings = append(t.Columns, column), append(f.leaves, c), append(f.meanings, m)
	}
	return skipped
}

func (f *file) read(columns []int) (table.Cursor, error) {
	c := &cursor{file: f, streams: make([]*stream, len(f.leaves))}
	b := newBudget(f.content.Size())
	for _, column := range columns {
		if c.streams[column] == nil {
			c.streams[column] = &stream{file: f, column: f.leaves[column], budget: b, buffer: make([]parquet.Value, 64)}
			c.open = append(c.open, c.streams[column])
		}
	}
	return c, nil
}

// stream gives the values of one column, through its row groups and their pages.
type stream struct {
	*file
	column *parquet.Column
	budget *budget
	group  int   // the row groups begun
	left   int64 // the rows that are left of the last
	guard  *guard
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader
	buffer []parquet.Value
	queue  []parquet.Value // from the present one on
}

func (s *stream) next() error {
	for s.left == 0 {
		if err := s.nextGroup(); err != nil {
			return err
		}
	}
	s.left--
	for s.queue = s.queue[min(1, len(s.queue)):]; len(s.queue) == 0; {
		n := 0
		if s.values != nil {
			var err error
			if n, err = s.values.ReadValues(s.buffer); err != nil && !errors.Is(err, io.EOF) {
				return err
			}
		}
		if s.queue = s.buffer[:n]; n == 0 {
			if err := s.nextPage(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *stream) nextGroup() (err error) {
	if s.group == len(s.RowGroups()) {
		return io.ErrUnexpectedEOF
	}
	if s.pages != nil {
		_ = s.pages.Close() // which only gives buffers back
	}
	group, index := s.RowGroups()[s.group], s.column.Index()
	chunk := &s.Metadata().RowGroups[s.group].Columns[index].MetaData
	// The library takes the first group's compression for all.
	if s.group++; chunk.Codec != s.Metadata().RowGroups[0].Columns[index].MetaData.Codec {
		return errors.New("a column changes its compression")
	}
	if s.guard, err = newGuard(s.content, chunk, s.column, s.budget); err != nil {
		return err
	}
	s.left, s.pages, s.values, s.queue = max(group.NumRows(), 0), group.ColumnChunks()[index].Pages(), nil, nil
	return nil
}

func (s *stream) nextPage() (err error) {
	if err := s.guard.next(); err != nil {
		return err
	}
	parquet.Release(s.page)
	if s.page, err = s.pages.ReadPage(); err == nil {
		s.values = s.page.Values()
	}
	return err
}

type cursor struct {
	*file
	streams []*stream // for each column; nil unless it is wanted
	open    []*stream
	rows    int64
}

func (c *cursor) Next() (err error) {
	defer table.Blame(what, &err)
	if c.rows >= c.NumRows() {
		return io.EOF
	}
	c.rows++
	for _, s := range c.open {
		if err := s.next(); err != nil {
			return damaged(fmt.Errorf("%s, column %s: %w", c.Place(), cell.Quote(s.column.Name()), err))
		}
	}
	return nil
}

func (c *cursor) Number(column int) (float64, bool) {
	if v, m := c.streams[column].queue[0], c.meanings[column]; m.number != nil && !v.IsNull() {
		return table.Finite(m.number(v))
	}
	return cell.Notation{}.Parse(c.Text(column))
}

func (c *cursor) Text(column int) string {
	if v := c.streams[column].queue[0]; !v.IsNull() {
		return c.meanings[column].text(v)
	}
	return ""
}

func (c *cursor) Place() string { return fmt.Sprint("row ", c.rows-1) }

func (c *cursor) Skipped() []string { return nil }
