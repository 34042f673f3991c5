package layout

import (
	"errors"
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
	border
	preamble []Row
	queue    []Row // rows that were read ahead
	spare    Row
	row      Row
	flaw     string // what is wrong with the row as a whole

	number, end      int  // of the table; and of the row where the next begins, if the head has shown that
	nextTable        int  // that row, once it has been reached
	failed           bool // reading ahead met an error
	wasData          bool // the row before
	started          bool // a data row has been given
	summariesAreData bool // one was labelled like a summary, so here such labels mark no end

	blanks, comments, labelled, repeats, footer, short table.Tally
}

// newCursor takes the source with all of its head, of which the finder may have seen only one table.
func (f *finder) newCursor(source Source, columns []table.Column, h header) *cursor {
	first := slices.IndexFunc(source.Head, func(row Row) bool { return row.Number == f.rows[f.start].Number })
	return &cursor{
		source: source, columns: columns, queue: source.Head[first:], preamble: f.rows[:h.top],
		border: border{body: f.body, header: f.rows[h.top:f.start]},
	}
}

// ahead returns the row that comes so many after the present one. A failure comes back when that row is due.
func (c *cursor) ahead(rows int) (Row, bool) {
	for len(c.queue) < rows {
		var row Row
		if err := c.source.Next(&row); err != nil {
			c.source.Next, c.failed = func(*Row) error { return err }, !errors.Is(err, io.EOF)
			return Row{}, false
		}
		c.queue = append(c.queue, row)
	}
	if rows == 0 {
		return c.row, true
	}
	return c.queue[rows-1], true
}

// endsTable reports whether the row is the first of another table.
func (c *cursor) endsTable() bool {
	wasData := c.wasData
	if c.wasData = !c.interrupts(c.row); c.wasData {
		c.see(c.row)
	}
	if c.row.Number != c.end && (c.wasData || !wasData || c.source.Names != nil || !c.opens(c.ahead)) {
		return false
	}
	for i := 0; c.nextTable == 0; i++ { // it has a row that is not blank
		if row, _ := c.ahead(i); !row.IsBlank() {
			c.nextTable = row.Number
		}
	}
	return true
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
		case c.endsTable():
			return io.EOF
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
	} else if len(c.body) > 1 && !c.wasData && c.isWords() && len(c.row.Filled()) > 1 && !hasRepeats(cells) {
		c.flaw = " (which may be the names of a second table)"
		return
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
	if c.nextTable > 0 {
		notes = append(notes, fmt.Sprintf("another table begins at %s %d, and was left out; %s %d reads it",
			c.source.Noun, c.nextTable, c.source.Flag("table"), c.number+1))
	}
	if c.source.Notes != nil {
		notes = append(notes, c.source.Notes()...)
	}
	return notes
}
