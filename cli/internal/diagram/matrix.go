package diagram

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// WriteMatrix writes Ripser's lower-distance format: line i holds the scales from vertex i to those before it, so the
// first is empty. Every value reads back exactly.
func WriteMatrix(ctx context.Context, w io.Writer, edges *persistence.Edges) error {
	var line []byte
	for i := 0; i < edges.Len() && ctx.Err() == nil; i++ {
		line = line[:0]
		for j, scale := range edges.Row(i) {
			if j > 0 {
				line = append(line, ',')
			}
			line = appendScale(line, scale)
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func appendScale(text []byte, scale float64) []byte {
	if math.IsInf(scale, 1) {
		return append(text, "inf"...)
	}
	return strconv.AppendFloat(text, scale, 'g', -1, 64)
}

// ReadMatrix reads Ripser's lower-distance format from a file that messages call name. Values are parted by commas,
// semicolons or white space, and a lone # starts a comment. Ripser ignores where lines end, and so misreads a square
// or an upper triangle in silence. Here the lines must be the triangle's rows, or hold one value each, or be just one.
func ReadMatrix(ctx context.Context, r io.Reader, name string) (*persistence.Edges, error) {
	in := bufio.NewReaderSize(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), 1<<16)
	m := matrixReader{line: 1}
	err := m.scan(ctx, in)
	if errors.Is(err, persistence.ErrBudget) {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, m.line, err)
	}
	edges, err := m.edges()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return edges, nil
}

// layout is a way to break the values into lines.
type layout uint8

const (
	triangle layout = 1 << iota
	column
	oneLine
)

type matrixReader struct {
	rows     [][]float64 // of the triangle, from vertex 1 on; the last may be unfinished
	line     int
	filled   int    // lines with values so far
	onLine   int    // values on this one
	excluded layout // what those lines rule out
	word     []byte
	comment  bool   // the rest of this line is one
	parted   []byte // the commas and semicolons seen
	gap      bool   // a cell of this line is empty, which only the cells past the diagonal may be
}

func (m *matrixReader) scan(ctx context.Context, in *bufio.Reader) error {
	const longestNumber = 400
	previous := byte('\n')
	for {
		b, err := in.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return m.endLine()
		case err != nil:
		case b == '\n' && previous == '\r':
		case b == '\n' || b == '\r':
			if err = errors.Join(m.endLine(), ctx.Err()); err == nil {
				m.line, m.comment = m.line+1, false
			}
		case m.comment:
		case b == ',' || b == ';':
			err = m.part(b, previous)
		case b == ' ' || b == '\t' || b == '"':
			err = m.endWord()
		case len(m.word) == longestNumber:
			err = m.notAScale()
		default:
			m.word = append(m.word, b)
		}
		if err != nil {
			return err
		}
		previous = b
	}
}

func (m *matrixReader) part(separator, previous byte) error {
	if !bytes.Contains(m.parted, []byte{separator}) {
		if m.parted = append(m.parted, separator); len(m.parted) > 1 {
			return errors.New("there are both commas and semicolons: write numbers with a decimal point")
		}
	}
	m.gap = m.gap || previous == separator
	return m.endWord()
}

func (m *matrixReader) endWord() error {
	if len(m.word) == 0 {
		return nil
	}
	if string(m.word) == "#" { // but not a spreadsheet's #N/A
		m.comment, m.word = true, m.word[:0]
		return nil
	}
	scale, err := strconv.ParseFloat(string(m.word), 64)
	switch {
	case err != nil || !(scale >= 0):
		return m.notAScale()
	case m.gap:
		return errors.New("a value is missing: write inf for a pair that is never joined")
	}
	if last := len(m.rows); last == 0 || len(m.rows[last-1]) == last {
		if persistence.CheckSize(last+2) != nil {
			return fmt.Errorf("%w: the matrix has over %d rows", persistence.ErrBudget, persistence.MaxVertices)
		}
		m.rows = append(m.rows, make([]float64, 0, last+1))
	}
	row := &m.rows[len(m.rows)-1]
	*row, m.word = append(*row, scale), m.word[:0]
	m.onLine++
	return nil
}

func (m *matrixReader) notAScale() error {
	return fmt.Errorf("value %d is %.20q: a lower-distance matrix holds only numbers of 0 or more", m.onLine+1, m.word)
}

func (m *matrixReader) endLine() error {
	if err := m.endWord(); err != nil {
		return err
	}
	count := m.onLine
	if m.onLine, m.gap = 0, false; count == 0 {
		return nil
	}
	if m.filled++; m.filled > 1 {
		m.excluded |= oneLine
	}
	if count != 1 {
		m.excluded |= column
	}
	if count != m.filled {
		m.excluded |= triangle
	}
	if m.excluded == triangle|column|oneLine {
		return fmt.Errorf("the lines up to this one, of %d values, are not a lower triangle: "+
			"they must hold 1, 2, 3, ... values, with no diagonal and no labels", count)
	}
	return nil
}

func (m *matrixReader) edges() (*persistence.Edges, error) {
	last := len(m.rows)
	if last == 0 {
		return nil, errors.New("the matrix holds no values")
	}
	if got := len(m.rows[last-1]); got != last {
		return nil, fmt.Errorf("the values end after %d of the %d in the triangle's last row", got, last)
	}
	endsAboveZero := func(row []float64) bool { return row[len(row)-1] > 0 }
	aboveZero := func(row []float64) bool { return slices.Max(row) > 0 }
	if !slices.ContainsFunc(m.rows, endsAboveZero) && slices.ContainsFunc(m.rows, aboveZero) {
		return nil, errors.New("every row ends in 0, as if it held the diagonal: leave the diagonal out")
	}
	edges := persistence.NewEdges(last + 1)
	for i, row := range m.rows {
		copy(edges.Row(i+1), row)
	}
	return edges, nil
}

// FromSquare returns the edges of a square matrix, of which one triangle may be zeros.
func FromSquare(matrix signal.Signal) *persistence.Edges {
	edges := persistence.NewEdges(matrix.Len())
	for i := range matrix.Len() {
		for j := range i {
			edges.Row(i)[j] = max(matrix.At(i)[j], matrix.At(j)[i])
		}
	}
	return edges
}
