package persistence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// Options adjusts Compute.
type Options struct {
	// Threshold leaves out the edges above it; 0 means no threshold. A bar that it cuts short is marked Truncated.
	Threshold float64
}

// Compute returns the diagram of the flag filtration in which every vertex is present from scale 0. Edges enter by
// scale, and ties in the order of their rows. An edge at +Inf never enters; a NaN or a negative scale is an error.
// The result is exact, and the same on any number of cores.
func Compute(ctx context.Context, edges *Edges, options Options) (Diagram, error) {
	return ComputeFrom(ctx, edges, options)
}

// ComputeFrom is [Compute] for edges that are not stored. It takes up to [MaxSourceVertices].
func ComputeFrom(ctx context.Context, source Source, options Options) (Diagram, error) {
	if !(options.Threshold >= 0) {
		return Diagram{}, fmt.Errorf("the threshold is %v: it must be positive, or 0 for none", options.Threshold)
	}
	end := filteredEdge{min(cmp.Or(options.Threshold, math.Inf(1)), math.MaxFloat64), lastIndex}
	s, err := run(ctx, source, end, tuningFor(source.Len()))
	if err != nil {
		return Diagram{}, err
	}
	return s.diagram(end), nil
}

// diagram returns the bars of a computation that has come to end.
func (s *cohomology) diagram(end filteredEdge) Diagram {
	endless := Bar{Death: math.Inf(1), BirthEdge: NoEdge, DeathEdge: NoEdge}
	unfinished := endless
	if end.scale < math.MaxFloat64 {
		unfinished.Death, unfinished.Truncated = end.scale, true
	}
	d := s.finite
	if s.components.count > 0 {
		d.H0 = append(append(d.H0, endless), slices.Repeat([]Bar{unfinished}, s.components.count-1)...)
	}
	for _, c := range s.cocycles.basis() {
		unfinished.Birth, unfinished.BirthEdge = c.birth.scale, c.birth.index.edge()
		d.H1 = append(d.H1, unfinished)
	}
	if len(d.H1) == 0 {
		d.H1 = nil
	}
	slices.SortFunc(d.H0, longestFirst)
	slices.SortFunc(d.H1, longestFirst)
	return d
}

func longestFirst(a, b Bar) int {
	if p, q := a.Death-a.Birth, b.Death-b.Birth; p != q {
		return 1 - 2*int(bit(p > q))
	}
	return cmp.Or(cmp.Compare(a.Birth, b.Birth),
		cmp.Compare(a.BirthEdge.V, b.BirthEdge.V), cmp.Compare(a.BirthEdge.U, b.BirthEdge.U),
		cmp.Compare(a.DeathEdge.V, b.DeathEdge.V), cmp.Compare(a.DeathEdge.U, b.DeathEdge.U))
}

// Cocycle returns the edges, no later than scale, on which a cocycle over Z/2 that represents an H1 bar is 1. The
// scale must be within the bar. The cocycles of one bar at different scales agree on the edges that they share.
// It costs about as much as Compute.
func Cocycle(ctx context.Context, edges *Edges, bar Bar, scale float64) ([]Edge, error) {
	if !(scale >= bar.Birth && (scale < bar.Death || bar.Truncated && scale == bar.Death)) {
		return nil, fmt.Errorf("scale %g is not within the bar from %g to %g", scale, bar.Birth, bar.Death)
	}
	// Younger classes are added to this one as they die, so only just before its death is it the bar's own.
	end := filteredEdge{math.Nextafter(bar.Death, 0), lastIndex}
	if bar.Truncated {
		end.scale = bar.Death
	}
	s, err := run(ctx, edges, end, tuningFor(edges.n))
	if err != nil {
		return nil, err
	}
	live := s.cocycles.basis()
	i := slices.IndexFunc(live, func(c *class) bool { return c.birth.index.edge() == bar.BirthEdge })
	if i < 0 {
		return nil, fmt.Errorf("the bar from %g to %g is not a loop of these edges", bar.Birth, bar.Death)
	}
	var support []Edge
	for _, v := range slices.Sorted(slices.Values(live[i].vertices)) {
		row := edges.Row(int(v))
		for u := range s.cocycles.at(live[i], int(v)).row.members() {
			if u < len(row) && row[u] <= scale {
				support = append(support, Edge{u, int(v)})
			}
		}
	}
	return support, nil
}
