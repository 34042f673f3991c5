package recording

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

// collect reads the wanted rows. With FillLinear, what is missing becomes NaN.
func (r *reading) collect(ctx context.Context) error {
	most := limit.SamplesOf(len(r.result.Chosen))
	if expected := r.expectedRows(); expected > most+table.HeadRows { // the count of a text's lines includes its header
		return r.tooMany(fmt.Sprint("about ", expected), most)
	}
	if c := r.result.TimeColumn; c >= 0 {
		r.result.times = stamps{heading: r.heading(c), column: r.table.Columns[c]}
	}
	counter, ids := counterWatch{column: r.set.Counter, last: math.NaN()}, r.watchIDs()
	if err := r.openCursor(ids); err != nil {
		return err
	}
	cursor := r.cursor
	x, row := &r.result.Signal, 0
	r.reserve(min(max(r.expectedRows(), 0), table.HeadRows))
	for ; row != r.Rows.To || row == 0; row++ {
		if err := cursor.Next(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		switch {
		case row%4096 == 0 && ctx.Err() != nil:
			return ctx.Err()
		case row < r.Rows.From:
			continue
		case row-r.Rows.From == most:
			return r.tooMany(fmt.Sprint("over ", most), most)
		case row-r.Rows.From == table.HeadRows:
			r.reserve(max(r.expectedRows()-table.HeadRows, 0))
		case row-r.Rows.From > table.HeadRows && len(x.Values)+x.Dim() > cap(x.Values):
			r.reserve(min(x.Len(), most-x.Len())) // doubling leaves less garbage than append's own growth
		}
		if err := r.collectRow(row); err != nil {
			return err
		}
		counter.see(cursor, row)
		for i := range ids {
			ids[i].see(cursor, row)
		}
	}
	return r.conclude(row, counter, ids)
}

func (r *reading) openCursor(ids []idWatch) (err error) {
	wanted := slices.Concat(r.result.Chosen, []int{r.set.Time, r.set.Counter})
	for _, id := range ids {
		wanted = append(wanted, id.column)
	}
	if r.cursor, err = r.table.Read(slices.DeleteFunc(wanted, func(c int) bool { return c < 0 })); err == nil && r.set.OwnTime {
		r.cursor = r.ownRows(r.cursor)
	}
	return err
}

// conclude reports on the reading, which has ended before the given row.
func (r *reading) conclude(row int, counter counterWatch, ids []idWatch) error {
	switch {
	case row == 0 && r.id >= 0:
		return optionError{fmt.Errorf("%s: no row has %s", r.name("where"), cell.Quote(r.Where))}
	case row == 0:
		return errors.New("there are no samples")
	case row <= r.Rows.From:
		return optionError{fmt.Errorf("%s %s begins after the last of the %d rows", r.name("rows"), &r.Rows, row)}
	case row < r.Rows.To:
		r.warn("%s %s ends after the last of the %d rows", r.name("rows"), &r.Rows, row)
	}
	r.result.Warnings = append(r.result.Warnings, r.cursor.Skipped()...)
	for _, id := range ids {
		if id.changes.Count > 0 {
			r.warn("column %s changes, first at data row %d, so the file may join several recordings; %s %s takes one",
				r.call(id.column), id.changes.First, r.name("where"), cell.Quote(r.heading(id.column)+"=VALUE"))
		}
	}
	if jumps := counter.jumps; jumps.Count > 0 && len(r.elapsed) == 0 {
		r.result.Gaps = jumps.Count
		r.warn("%s in the counter %s, first before data row %d: samples may be lost; %s takes a part without any",
			plural(jumps.Count, "gap"), cell.Quote(r.heading(counter.column)), jumps.First, r.name("rows"))
	}
	return nil
}

// expectedRows returns how many of the rows that the file announces are wanted.
func (r *reading) expectedRows() int {
	if r.Rows.To > 0 {
		return min(r.group.Rows, r.Rows.To) - r.Rows.From
	}
	return r.group.Rows - r.Rows.From
}

// reserve allocates once for more rows like those that were read.
func (r *reading) reserve(more int) {
	x := &r.result.Signal
	x.Values = slices.Grow(x.Values, more*x.Dim())
	if times := &r.result.times; times.ends != nil {
		times.text = slices.Grow(times.text, more*(len(times.text)/len(times.ends)+3))
		times.ends, r.elapsed = slices.Grow(times.ends, more), slices.Grow(r.elapsed, more)
	}
}

func (r *reading) tooMany(rows string, most int) error {
	return fmt.Errorf("%s rows are more than the limit of %d samples of %s; take a part with %s",
		rows, most, plural(len(r.result.Chosen), "channel"), r.name("rows"))
}

func (r *reading) collectRow(row int) error {
	cursor, x := r.cursor, &r.result.Signal
	if c := r.result.TimeColumn; c >= 0 {
		text := cursor.Text(c)
		if len(text) > limit.TimeBytes {
			return fmt.Errorf("%s: the time %s is longer than the limit of %d bytes",
				cursor.Place(), cell.Quote(text), limit.TimeBytes)
		}
		elapsed := r.result.times.add(text)
		if r.table.Columns[c].Kind.IsValue() {
			if math.IsNaN(elapsed) && r.Fill != FillLinear {
				return r.badCell(row, c, "a time")
			}
			r.elapsed = append(r.elapsed, elapsed)
		}
	}
	for _, c := range r.result.Chosen {
		value, ok := cursor.Number(c)
		if !ok && r.Fill != FillLinear {
			return r.badCell(row, c, "a finite number")
		} else if !ok {
			value = math.NaN()
		}
		x.Values = append(x.Values, value)
	}
	return nil
}

func (r *reading) badCell(row, c int, wanted string) error {
	problem := "the value is missing"
	if text := r.cursor.Text(c); text == cell.Uncomputed {
		return fmt.Errorf("%s, column %s: the formula was saved without its result; %s",
			r.cursor.Place(), cell.Quote(r.heading(c)), cell.UncomputedAdvice)
	} else if text != "" && text != cell.Empty {
		problem = cell.Quote(text) + " is not " + wanted
	}
	return fmt.Errorf("%s, column %s: %s; %s linear interpolates it, and %s or %s can leave it out (it is data row %d)",
		r.cursor.Place(), cell.Quote(r.heading(c)), problem, r.name("fill"), r.name("columns"), r.name("rows"), row)
}

// counterWatch notices where a counter skips ahead. A step back is a counter starting again.
type counterWatch struct {
	column int
	last   float64
	jumps  table.Tally
}

func (w *counterWatch) see(cursor table.Cursor, row int) {
	if w.column < 0 {
		return
	}
	value, ok := cursor.Number(w.column)
	if !ok {
		value = math.NaN()
	}
	if value > w.last+1 {
		w.jumps.Add(row, 1)
	}
	w.last = value
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
