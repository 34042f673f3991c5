package layout

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

// fewestAlong is the length from which a row may be a signal.
const fewestAlong = 16

// turn transposes a table whose channels lie along its rows: one that is far wider than long, or wider and much smoother
// along its rows. Names above a table show that it stands upright.
func (s *Source) turn() (warning string, err error) {
	asked := s.ChannelsIn == table.InRows
	width, wide := s.widest()
	if s.ChannelsIn == table.InColumns || s.Names != nil || !asked && (width < fewestAlong || width <= wide+1) {
		return "", nil
	}
	for cells := 0; !s.ended && wide <= limit.Channels; wide++ {
		if err := s.readRow(); err != nil {
			return "", err
		} else if cells += len(s.Head[len(s.Head)-1].Cells); cells > limit.Values {
			return "", fmt.Errorf("the %ss hold more than the limit of %d values", s.Noun, limit.Values)
		}
	}
	channels, others, named := s.channelRows()
	width, _ = s.widest()
	switch rows := len(channels); {
	case asked && !s.ended:
		return "", fmt.Errorf("%s rows: there are more than the limit of %d channels", s.Flag("channels_in"), limit.Channels)
	case rows == 0 || !asked && (named || !s.ended || width <= rows+1):
		return "", nil
	case asked:
	case width <= 10*rows && !table.RunsAlongRows(numbersOf(channels)):
		return fmt.Sprintf("there are more columns than %ss; if each is a channel, %s rows transposes the table",
			s.Noun, s.Flag("channels_in")), nil
	default:
		warning = fmt.Sprintf("the table is %d wide and %d long, so it was transposed, and each %s is a channel; "+
			"%s columns keeps it",
			width, rows, s.Noun, s.Flag("channels_in"))
	}
	if i := slices.IndexFunc(others, func(r Row) bool { return r.Number > channels[0].Number && shapeOf(r) != "" }); i >= 0 {
		s.warnings = append(s.warnings, fmt.Sprintf("%s %d has far fewer values than the others, and was left out", s.Noun,
			others[i].Number))
	}
	given := 0
	s.Above, s.Head, s.ended, s.Aligned, s.Noun, s.turned = others, nil, false, false, "position", true
	s.Next = func(row *Row) error {
		if given == width {
			return io.EOF
		}
		*row = Row{Number: given + 1, Cells: row.Cells[:0]}
		for _, channel := range channels {
			row.Cells = append(row.Cells, at(channel.Cells, given))
		}
		if given++; given <= table.HeadRows {
			row.Line = strings.Join(row.Cells, "\t")
		}
		return nil
	}
	return warning, s.fillHead()
}

// widest returns the greatest width of a row of the head, and how many rows have over half of it.
func (s *Source) widest() (width, rows int) {
	for _, row := range s.Head {
		if !row.IsComment() {
			width = max(width, len(row.Filled()))
		}
	}
	for _, row := range s.Head {
		if 2*len(row.Filled()) > width {
			rows++
		}
	}
	return width, rows
}

// channelRows tells the wide rows of values from the others, and whether one of those is as wide.
func (s *Source) channelRows() (channels, others []Row, named bool) {
	width, _ := s.widest()
	for _, row := range s.Head {
		cells := row.Filled()
		start := cells[:min(len(cells), fewestAlong)]
		switch wide := 2*len(cells) > width || len(cells) >= fewestAlong && channels != nil; {
		case len(cells) == 0:
		case wide && !row.IsComment() && 2*shapeOfCells(start).values() >= len(start):
			channels = append(channels, row)
		default:
			others, named = append(others, row), named || wide && shapeOfCells(start) == ""
		}
	}
	return channels, others, named
}

func numbersOf(rows []Row) (numbers [][]float64) {
	for _, row := range rows {
		var values []float64
		for _, text := range row.Cells {
			if value, ok := (cell.Notation{}).Parse(text); ok {
				values = append(values, value)
			}
		}
		numbers = append(numbers, values)
	}
	return numbers
}
