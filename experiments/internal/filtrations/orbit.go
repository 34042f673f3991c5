package filtrations

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"flowtopo/experiments/internal/view"
	"flowtopo/methods"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

const orbitTable = "orbit"

// The parts that a sample can play in the ellipsoid that is shown close up.
const (
	roleCentre   = "centre"
	roleTemporal = "temporal"
	roleSpatial  = "spatial"
	roleBoth     = "both"
)

type orbitPoint struct {
	view.Point
	Role string `col:"role"` // empty for most samples
}

// shapedPoint returns a sample with the shadow of its neighbourhood, which is a unit disc if it has none.
func shapedPoint(space methods.Space, plane view.View, sample int, at r2.Vec) view.Point {
	p := view.Point{Sample: sample, X: at.X, Y: at.Y, XX: 1, YY: 1}
	if shaped, ok := space.(methods.Neighbourhoods); ok {
		shadow := plane.Shadow(shaped.Shape(sample))
		p.XX, p.XY, p.YY = shadow.At(0, 0), shadow.At(0, 1), shadow.At(1, 1)
	}
	return p
}

// orbit returns the table of the ellipsoids fitted to x, and of the neighbours that shape one of them.
func orbit(ctx context.Context, filtration methods.Filtration, x signal.Signal, plane view.View) (table.Table, error) {
	space, err := filtration.Build(ctx, x)
	if err != nil {
		return table.Table{}, err
	}
	places := inPlane(plane, space.States().Slice(0, space.Complete()))
	rows := make([]orbitPoint, len(places))
	for i, place := range places {
		rows[i].Point = shapedPoint(space, plane, i, place)
	}
	if fitted, ok := space.(methods.Fitted); ok {
		for sample, role := range roles(fitted, clearest(fitted, rows)) {
			rows[sample].Role = role
		}
	}
	return table.Of(orbitTable, "The ellipsoid of each sample, and the neighbours that shape one of them.", rows), nil
}

func roles(space methods.Fitted, centre int) map[int]string {
	temporal, spatial := space.Support(centre)
	roles := map[int]string{}
	for _, sample := range temporal {
		roles[sample] = roleTemporal
	}
	for _, sample := range spatial {
		roles[sample] = roleSpatial
		if slices.Contains(temporal, sample) {
			roles[sample] = roleBoth
		}
	}
	roles[centre] = roleCentre
	return roles
}

// clearest returns the sample for the close-up: among those that have a few neighbours of every kind, the one
// whose ellipsoid is nearest to a shape that has a plain direction and still has room for them.
func clearest(space methods.Fitted, points []orbitPoint) int {
	const few, wantedRoundness = 5, 0.05 // axes of about 4 to 1
	best, bestScore := 0, math.Inf(-1)
	for sample, p := range points {
		counts := map[string]int{}
		for _, role := range roles(space, sample) {
			counts[role]++
		}
		rarest, trace := min(counts[roleTemporal], counts[roleSpatial], counts[roleBoth], few), p.XX+p.YY
		roundness := p.Determinant() / (trace * trace) // at most 1/4, so it only breaks ties
		if score := float64(rarest) - math.Abs(roundness-wantedRoundness); score > bestScore {
			best, bestScore = sample, score
		}
	}
	return best
}
