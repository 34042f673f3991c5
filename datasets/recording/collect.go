package recording

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/grid"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/timing"
)

// collect reads the wanted rows. With FillLinear, what is missing becomes NaN.
func (r *reading) collect(ctx context.Context) error {
	most := limit.SamplesOf(len(r.result.Chosen))
	if err := r.reserve(most); err != nil {
		return err
	}
	cursor, counter := r.table.Cursor, counterWatch{column: r.survey.Counter, last: math.NaN()}
	row := 0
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
		}
		if err := r.collectRow(row); err != nil {
			return err
		}
		counter.see(cursor, row)
	}
	switch {
	case row == 0:
		return errors.New("there are no samples")
	case row <= r.Rows.From:
		return optionError{fmt.Errorf("%s %s begins after the last of the %d rows", r.name("rows"), &r.Rows, row)}
	case row < r.Rows.To:
		r.warn("%s %s ends after the last of the %d rows", r.name("rows"), &r.Rows, row)
	}
	r.result.Warnings = append(r.result.Warnings, cursor.Skipped()...)
	if jumps := counter.jumps; jumps.Count > 0 && r.elapsed == nil {
		r.result.Gaps = jumps.Count
		r.warn("%s in the counter %s, first before data row %d: samples may be lost; %s takes a part without any",
			plural(jumps.Count, "gap"), cell.Quote(r.heading(counter.column)), jumps.First, r.name("rows"))
	}
	return nil
}

// reserve allocates for the rows that the file announces, unless they are too many.
func (r *reading) reserve(most int) error {
	expected := r.table.Rows
	if r.Rows.To > 0 {
		expected = min(expected, r.Rows.To)
	}
	// The count of a text's lines includes its header.
	if expected = max(expected-r.Rows.From, 0); expected > most+grid.HeadRows {
		return r.tooMany(fmt.Sprint("about ", expected), most)
	}
	r.result.Signal.Values = make([]float64, 0, expected*len(r.result.Chosen))
	if c := r.result.TimeColumn; c >= 0 {
		r.result.times = stamps{heading: r.heading(c), column: r.table.Columns[c], ends: make([]uint32, 0, expected)}
		if r.table.Columns[c].Kind.IsValue() {
			r.elapsed = make([]float64, 0, expected)
		}
	}
	return nil
}

func (r *reading) tooMany(rows string, most int) error {
	return fmt.Errorf("%s rows are more than the limit of %d samples of %s; take a part with %s",
		rows, most, plural(len(r.result.Chosen), "channel"), r.name("rows"))
}

func (r *reading) collectRow(row int) error {
	cursor, x := r.table.Cursor, &r.result.Signal
	if c := r.result.TimeColumn; c >= 0 {
		elapsed := r.result.times.add(cursor.Text(c))
		if r.elapsed != nil {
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
	if text := r.table.Cursor.Text(c); text != "" {
		problem = cell.Quote(text) + " is not " + wanted
	}
	return fmt.Errorf("%s, column %s: %s; %s linear interpolates it, and %s or %s can leave it out (it is data row %d)",
		r.table.Cursor.Place(), cell.Quote(r.heading(c)), problem, r.name("fill"), r.name("columns"), r.name("rows"), row)
}

// counterWatch notices where a counter skips ahead. A step back is a counter starting again.
type counterWatch struct {
	column int
	last   float64
	jumps  timing.Places
}

func (w *counterWatch) see(cursor grid.Cursor, row int) {
	if w.column < 0 {
		return
	}
	value, ok := cursor.Number(w.column)
	if !ok {
		value = math.NaN()
	}
	if value > w.last+1 {
		w.jumps.Add(row)
	}
	w.last = value
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
