package table

import (
	"fmt"
	"io"
	"math"
	"strconv"
)

// Frames is a cursor over stored numbers that come a block of rows at a time.
type Frames struct {
	// Load reads the next block and returns its number of rows. After the last it returns io.EOF.
	Load func() (rows int, err error)
	// Value returns a cell of that block; NaN if it is missing.
	Value func(row, column int) float64
	Notes []string

	row, rows int // within the block
	passed    int // the rows of earlier blocks
}

// Next implements Cursor.
func (f *Frames) Next() (err error) {
	for f.row = min(f.row+1, f.rows); f.row == f.rows && err == nil; f.rows, err = f.Load() {
		f.passed, f.row = f.passed+f.rows, 0
	}
	return err
}

// Number implements Cursor.
func (f *Frames) Number(column int) (float64, bool) { return Finite(f.Value(f.row, column)) }

// Text implements Cursor.
func (f *Frames) Text(column int) string { return Spell(f.Value(f.row, column)) }

// Place implements Cursor.
func (f *Frames) Place() string { return fmt.Sprint("row ", f.passed+f.row) }

// Skipped implements Cursor.
func (f *Frames) Skipped() []string { return f.Notes }

// Spell writes a stored number as a cell, which is empty for NaN.
func Spell(value float64) string {
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return ""
	case size > 1e30, size < 1e-30:
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// Repeat returns a Load that calls load so many times.
func Repeat(blocks int, load func() (int, error)) func() (int, error) {
	return func() (int, error) {
		if blocks--; blocks < 0 {
			return 0, io.EOF
		}
		return load()
	}
}
