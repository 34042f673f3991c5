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

// Compute returns the diagram of the flag filtration in which every vertex is present from scale 0.
func Compute(ctx context.Context, edges *Edges, options Options) (Diagram, error) {
	limit := options.Threshold
	if limit == 0 {
		limit = math.MaxFloat64
	}
	s := newSweep(edges.n)
	if err := s.run(ctx, edges, step{limit, math.MaxUint32}); err != nil {
		return Diagram{}, err
	}
	d := s.diagram
	open := Bar{Death: math.Inf(1), BirthEdge: NoEdge, DeathEdge: NoEdge}
	for c := range edges.n - s.merges {
		if c == 1 && options.Threshold > 0 {
			open.Death, open.Truncated = limit, true
		}
		d.H0 = append(d.H0, open)
	}
	if options.Threshold > 0 {
		open.Death, open.Truncated = limit, true
	}
	for _, c := range s.live() {
		open.Birth, open.BirthEdge = c.birth.scale, c.birth.edge()
		d.H1 = append(d.H1, open)
	}
	for _, bars := range [][]Bar{d.H0, d.H1} {
		slices.SortStableFunc(bars, func(a, b Bar) int { return cmp.Compare(b.Length(), a.Length()) })
	}
	return d, nil
}

// Cocycle returns the edges, no later than scale, on which a cocycle over Z/2 that represents an H1 bar is 1.
func Cocycle(ctx context.Context, edges *Edges, bar Bar, scale float64) ([]Edge, error) {
	if scale < bar.Birth || scale >= bar.Death {
		return nil, fmt.Errorf("scale %g is not within the bar from %g to %g", scale, bar.Birth, bar.Death)
	}
	s := newSweep(edges.n)
	if err := s.run(ctx, edges, step{math.Nextafter(bar.Death, 0), math.MaxUint32}); err != nil {
		return nil, err
	}
	for _, c := range s.live() {
		if c.birth.edge() != bar.BirthEdge {
			continue
		}
		var support []Edge
		for v, row := range c.rows {
			for u := 0; u < v && row != nil; u++ {
				if row.has(u) && edges.At(u, v) <= scale {
					support = append(support, Edge{u, v})
				}
			}
		}
		return support, nil
	}
	return nil, fmt.Errorf("the bar from %g to %g is not a loop of these edges", bar.Birth, bar.Death)
}
