package diagram

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"flowtopo/methods/persistence"
)

// Result is a diagram, with what a reader must know to make sense of it.
type Result struct {
	Diagram persistence.Diagram
	Subsampling
	Cycles [][]int // the vertices of a loop for each of the first H1 bars; nil unless they were asked for
}

// Subsampling says which samples the vertices are.
type Subsampling struct {
	Samples []int   // the sample that each vertex is; nil, with a Total of 0, if the vertices are no samples
	Total   int     // the samples that they were taken from
	Bound   float64 // on how far the bars of a subsample are off; NaN if there is none
	Proved  bool    // or else the bound is an estimate
}

// Subsample returns a text such as "500 of 3500", or "" if every sample was used.
func (r Subsampling) Subsample() string {
	if len(r.Samples) == r.Total {
		return ""
	}
	return fmt.Sprintf("%d of %d", len(r.Samples), r.Total)
}

// BoundKind returns "proved", "estimate", or "" if there is no bound or no need of one.
func (r Subsampling) BoundKind() string {
	switch {
	case r.Subsample() == "" || math.IsNaN(r.Bound):
		return ""
	case r.Proved:
		return "proved"
	}
	return "estimate"
}

// WriteCSV writes a row for each bar: components, then loops, longest first.
func (r Result) WriteCSV(w io.Writer) error {
	text, subsample := []byte("dim,birth,death,birth_u,birth_v,death_u,death_v,truncated"), r.Subsample()
	if subsample != "" {
		text, subsample = append(text, ",subsample"...), ","+subsample
	}
	if r.Cycles != nil {
		text = append(text, ",cycle"...)
	}
	end := "\n"
	if subsample != "" {
		text, end = append(text, ",bound,bound_kind"...), ",,\n"
	}
	if r.BoundKind() != "" {
		end = fmt.Sprintf(",%v,%s\n", r.Bound, r.BoundKind())
	}
	out := bufio.NewWriterSize(w, 32<<10)
	_, _ = out.Write(append(text, '\n')) // Flush returns the first error
	for dim, bars := range [][]persistence.Bar{r.Diagram.H0, r.Diagram.H1} {
		for i, bar := range bars {
			text = appendBar(text[:0], ',', dim, bar.Birth, bar.Death)
			for _, vertex := range [...]int{bar.BirthEdge.U, bar.BirthEdge.V, bar.DeathEdge.U, bar.DeathEdge.V} {
				text = r.appendSample(append(text, ','), vertex)
			}
			text = append(strconv.AppendBool(append(text, ','), bar.Truncated), subsample...)
			if r.Cycles != nil {
				text = append(text, ',')
			}
			if dim == 1 && i < len(r.Cycles) {
				text = r.appendCycle(text, r.Cycles[i])
			}
			text = append(text, end...)
			_, _ = out.Write(text)
		}
	}
	return out.Flush()
}

func (r Result) appendSample(text []byte, vertex int) []byte {
	if vertex < 0 {
		return text
	}
	if r.Samples != nil {
		vertex = r.Samples[vertex]
	}
	return strconv.AppendInt(text, int64(vertex), 10)
}

func (r Result) appendCycle(text []byte, cycle []int) []byte {
	for k, vertex := range cycle {
		if k > 0 {
			text = append(text, ' ')
		}
		text = r.appendSample(text, vertex)
	}
	return text
}

// WriteGUDHI writes GUDHI's persistence diagram format: a line of dimension, birth and death for each bar. A bar that
// a threshold cut short ends at inf, as GUDHI's own would, and has a comment.
func (r Result) WriteGUDHI(w io.Writer) error {
	text := []byte("# dimension birth death\n")
	if r.Subsample() != "" {
		text = fmt.Appendf(text, "# a subsample: %s samples\n", r.Subsample())
	}
	if r.BoundKind() != "" {
		text = fmt.Appendf(text, "# bound on the bottleneck distance from the exact diagram: %v (%s)\n", r.Bound, r.BoundKind())
	}
	for dim, bars := range [][]persistence.Bar{r.Diagram.H0, r.Diagram.H1} {
		for _, bar := range bars {
			if bar.Truncated {
				text = fmt.Appendf(text, "# truncated: the next bar was alive at the threshold %v\n", bar.Death)
				bar.Death = math.Inf(1)
			}
			text = append(appendBar(text, ' ', dim, bar.Birth, bar.Death), '\n')
		}
	}
	_, err := w.Write(text)
	return err
}

func appendBar(text []byte, separator byte, dim int, birth, death float64) []byte {
	text = appendScale(append(strconv.AppendInt(text, int64(dim), 10), separator), birth)
	return appendScale(append(text, separator), death)
}
