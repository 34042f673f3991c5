package layout

import (
	"fmt"
	"io"
	"slices"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

// cursor gives the data rows, and counts the rest.
type cursor struct {
	source  Source
	columns []table.Column
	body    shape
	header  []Row
	queue   []Row // rows that were read ahead
	spare   Row
	row     Row
	flaw    string // what is wrong with the row as a whole

	started          bool // a data row has been given
	summariesAreData bool // one was labelled like a summary, so here such labels mark no end

	blanks, comments, labelled, repeats, footer, short table.Tally
}

func (f *finder) newCursor(columns []table.Column, h header) *cursor {
	first := slices.IndexFunc(f.Head, func(row Row) bool { return row.Number == f.rows[f.start].Number })
	return &cursor{source: f.Source, columns: columns, body: f.body, header: f.rows[h.top:f.start], queue: f.Head[first:]}
}

func (c *cursor) read() error {
	if len(c.queue) > 0 {
		c.row, c.queue = c.queue[0], c.queue[1:]
		return nil
	}
	err := c.source.Next(&c.spare)
	c.row = c.spare
	return err
}

func (c *cursor) Next() error {
	var blanks table.Tally // those at the end are not worth a word
	for passed := 0; passed <= limit.Samples; passed++ {
		if err := c.read(); err != nil {
			return err
		}
		switch {
		case c.row.IsBlank():
			blanks.Add(c.row.Number, 1)
		case c.row.IsComment() && !c.body.isLabelled(c.row):
			c.comments.Add(c.row.Number, 1)
		case c.isWords() && slices.ContainsFunc(c.header, func(h Row) bool { return h.Line == c.row.Line }):
			c.repeats.Add(c.row.Number, 1)
		case c.isFooter():
			return io.EOF
		default:
			c.started, c.summariesAreData = true, c.summariesAreData || isSummary(c.row)
			c.blanks.Add(blanks.First, blanks.Count)
			if c.row.IsComment() {
				c.labelled.Add(c.row.Number, 1)
			}
			c.checkWidth()
			return nil
		}
	}
	return fmt.Errorf("%s: more than %d %ss in a row hold no data", c.Place(), limit.Samples, c.source.Noun)
}

// isWords reports whether the row has text, and no value where the data has its values.
func (c *cursor) isWords() bool {
	for i, column := range c.columns[:min(len(c.columns), len(c.row.Cells))] {
		if text := c.row.Cells[i]; column.Kind == cell.Number && cell.LooksNumeric(text) {
			return false // spares nearly every row the full test
		}
	}
	texts, values := c.body.count(c.row.Cells)
	return values == 0 && (texts > 0 || c.row.isRule())
}

// checkWidth empties a row whose values may have slipped into the wrong columns, so that they count as missing.
func (c *cursor) checkWidth() {
	cells := c.row.Cells
	c.flaw = ""
	if len(cells) > len(c.columns) && cell.KindOf(cells[len(c.columns)]) == cell.Number {
		c.flaw = fmt.Sprintf(" (which has %d values for %d columns)", len(trimBlanks(cells)), len(c.columns))
	} else if len(cells) < len(c.body) {
		if c.short.Add(c.row.Number, 1); c.source.Aligned {
			c.flaw = " (which has too few values)"
		}
	}
	if c.flaw != "" {
		c.row.Cells = nil
	}
}

func (c *cursor) Number(column int) (float64, bool) {
	return c.columns[column].Notation.Parse(c.Text(column))
}

func (c *cursor) Text(column int) string { return at(c.row.Cells, column) }

func (c *cursor) Place() string { return fmt.Sprintf("%s %d%s", c.source.Noun, c.row.Number, c.flaw) }

func (c *cursor) Skipped() (notes []string) {
	for _, sort := range []struct {
		table.Tally
		what string
	}{
		{c.blanks, "blank %ss within the data were skipped"},
		{c.comments, "comment %ss after the start of the data were skipped"},
		{c.labelled, "%ss whose label begins like a comment fill the columns, and were read as data"},
		{c.repeats, "%ss that repeat the header were skipped, so the file may join several recordings"},
		{c.footer, "%ss of text or summaries after the data were skipped"},
		{c.short, "some %ss have too few values, and may be cut off"},
	} {
		if sort.Count > 0 {
			notes = append(notes, fmt.Sprintf(sort.what+": %d, from %[1]s %[3]d", c.source.Noun, sort.Count, sort.First))
		}
	}
	return notes
}
