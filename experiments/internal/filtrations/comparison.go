package filtrations

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"flowtopo/experiments/internal/view"
	"flowtopo/methods"
	"flowtopo/methods/fermat"
	"flowtopo/methods/persistence"
	"flowtopo/runner/table"
)

const (
	pointsTable = "comparison_points"
	edgesTable  = "comparison_edges"
	panelsTable = "comparison_panels"
	wellsTable  = "comparison_wells"

	// mostEdges is about as many as a panel can show before they merge into one area.
	mostEdges = 3000
)

// multiples of the scale at which its first loop is born place every filtration alike, whatever its unit.
var multiples = []float64{0.5, 1, 2, 3}

type edge struct {
	From  int     `col:"from_sample,key"`
	To    int     `col:"to_sample,key"`
	Scale float64 `col:"scale"`
}

// panel is a filtration at one scale.
type panel struct {
	Multiple float64 `col:"multiple,key"`
	Scale    float64 `col:"scale"`
	Size     float64 `col:"size"`     // what the points' shapes are drawn at; 0 if the filtration has none
	Loops    int     `col:"loops"`    // features that are alive
	Enclosed int     `col:"enclosed"` // wells that the oldest of them goes round
}

type place struct {
	Index int     `col:"index,key"`
	X     float64 `col:"x"`
	Y     float64 `col:"y"`
}

// comparison returns the tables of the scene's row in the comparison grid.
func (s scene) comparison(filtration methods.Filtration) []table.Table {
	if len(s.features) == 0 {
		return nil
	}
	panels := make([]panel, len(multiples))
	for i, multiple := range multiples {
		p := panel{Multiple: multiple, Scale: multiple * s.features[0].Birth}
		if _, ok := s.space.(methods.Neighbourhoods); ok {
			p.Size = p.Scale
		} else if paths, ok := filtration.(*fermat.Method); ok {
			p.Size = math.Pow(p.Scale, 1/paths.P) / 2 // balls that touch where a single hop costs the scale
		}
		for _, f := range slices.Backward(s.features) {
			if f.Birth <= p.Scale && p.Scale < f.Death {
				p.Loops, p.Enclosed = p.Loops+1, f.enclosed
			}
		}
		if p.Scale >= s.parting { // a lone loop has by now lost a well
			p.Enclosed = min(p.Enclosed, len(s.wells)-1)
		}
		panels[i] = p
	}
	stretch := s.space.Stretch()
	points := make([]view.Point, len(stretch))
	for v, sample := range stretch {
		points[v] = shapedPoint(s.space, s.plane, sample, s.points[v])
	}
	var edges []edge
	for _, e := range s.visibleEdges(panels[len(panels)-1].Scale) {
		edges = append(edges, edge{From: stretch[e.U], To: stretch[e.V], Scale: s.edges.At(e.U, e.V)})
	}
	wells := make([]place, len(s.wells))
	for i, centre := range s.wells {
		wells[i] = place{Index: i, X: centre.X, Y: centre.Y}
	}
	return []table.Table{
		table.Of(panelsTable, "The scales of the comparison, and the loops that each shows.", panels),
		table.Of(pointsTable, "The samples of the comparison, with the shapes of their neighbourhoods.", points),
		table.Of(edgesTable, "The edges that the comparison draws.", edges),
		table.Of(wellsTable, "The centres of the holes that the orbit goes round.", wells),
	}
}

// visibleEdges returns the edges up to the given scale, earliest first. If they are too many to draw, it lays ever
// coarser grids over the plane and keeps only the earliest edge between any two cells.
func (s scene) visibleEdges(scale float64) []persistence.Edge {
	var edges []persistence.Edge
	for v := range s.edges.Len() {
		for u, value := range s.edges.Row(v) {
			if value <= scale {
				edges = append(edges, persistence.Edge{U: u, V: v})
			}
		}
	}
	slices.SortStableFunc(edges, func(a, b persistence.Edge) int {
		return cmp.Compare(s.edges.At(a.U, a.V), s.edges.At(b.U, b.V))
	})
	box := bounds(s.points)
	extent := max(box.Size().X, box.Size().Y)
	for side := 128; len(edges) > mostEdges; side = side * 7 / 8 {
		cell := func(v int) int {
			offset := r2.Scale(float64(side)/extent, r2.Sub(s.points[v], box.Min))
			return int(offset.X)*(side+1) + int(offset.Y)
		}
		joined := map[persistence.Edge]bool{}
		edges = slices.DeleteFunc(edges, func(e persistence.Edge) bool {
			cells := persistence.Edge{U: min(cell(e.U), cell(e.V)), V: max(cell(e.U), cell(e.V))}
			repeated := joined[cells]
			joined[cells] = true
			return repeated
		})
	}
	return edges
}
