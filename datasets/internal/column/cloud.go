package column

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/table"
)

// Use is what the rows are taken for.
type Use uint8

// The uses.
const (
	Series        Use = iota // samples in time
	SeriesOrCloud            // either, as their order suggests
	Cloud                    // points
)

// areScattered reports whether some of the columns jump about from row to row, as the points of a cloud do and the
// samples of a signal do not. The ratio of the mean squared step to the variance is 2 for values in random order (von
// Neumann, 1941). A column that hardly varies has no say.
func (s Survey) areScattered(columns []int) bool {
	variances, steps := make([]float64, len(columns)), make([]float64, len(columns))
	for i, c := range columns {
		if values := finite(s.table.Columns[c].Head); len(values) > 2 {
			variances[i] = stat.Variance(values, nil)
			steps[i] = math.Pow(floats.Distance(values[1:], values[:len(values)-1], 2), 2) / float64(len(values)-1)
		}
	}
	total := floats.Sum(variances)
	for i, variance := range variances {
		if steps[i] > variance && 5*float64(len(columns))*variance > total {
			return true
		}
	}
	return false
}

// isCoordinate decides for a column that rises steadily, but is not named as a time or a counter. Points that were
// sorted by it leave the other columns scattered.
func (s Survey) isCoordinate(c int) bool {
	negative := s.trends[c].first < 0
	switch s.use {
	case Series:
		return s.Scattered && negative
	case SeriesOrCloud:
		return s.Scattered
	}
	return s.Scattered || negative || len(s.ofKind(cell.Number)) <= 2
}

func (s Survey) ofKind(kind cell.Kind) []int {
	return slices.DeleteFunc(slices.Clone(s.scope), func(c int) bool { return s.table.Columns[c].Kind != kind })
}

// Matrix is what a square table of numbers is.
type Matrix uint8

// The kinds of matrix.
const (
	NoMatrix  Matrix = iota
	Symmetric        // such as one of correlations
	Distances        // symmetric or triangular, nowhere negative, and 0 on the diagonal
)

// MatrixOf judges the top left corner of a matrix, of n rows and columns.
func MatrixOf(n int, at func(row, column int) float64) Matrix {
	const fewest, tolerance = 4, 1e-4 // of the largest value, for rounding
	var largest, asymmetry, diagonal, least, upper, lower float64
	for i := range n {
		for j := range i {
			a, b := at(i, j), at(j, i)
			largest, least = max(largest, math.Abs(a), math.Abs(b)), min(least, a, b)
			asymmetry, lower, upper = max(asymmetry, math.Abs(a-b)), max(lower, a), max(upper, b)
		}
		diagonal = max(diagonal, math.Abs(at(i, i)))
	}
	symmetric := asymmetry <= tolerance*largest
	switch {
	case n < fewest || !(largest > 0):
	case diagonal <= tolerance*largest && least == 0 && (symmetric || min(lower, upper) == 0):
		return Distances
	case symmetric:
		return Symmetric
	}
	return NoMatrix
}

// MatrixColumns returns the columns of a table whose head begins a matrix of distances, or nil. A first column may
// number the rows.
func MatrixColumns(t *table.Table) []int {
	var numbers []int
	for c, column := range t.Columns {
		if column.Kind == cell.Number {
			numbers = append(numbers, c)
		}
	}
	for skip := 0; skip < min(2, len(numbers)) && len(t.Groups) == 1; skip++ {
		columns := numbers[skip:]
		rows := len(t.Columns[columns[0]].Head)
		at := func(row, c int) float64 { return t.Columns[columns[c]].Head[row] }
		if rows <= len(columns) && MatrixOf(rows, at) == Distances {
			return columns
		}
	}
	return nil
}

func (s Survey) isCloud() bool { return s.use == Cloud || s.use == SeriesOrCloud && s.Scattered }
