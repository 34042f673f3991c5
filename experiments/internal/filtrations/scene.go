package filtrations

import (
	"context"

	"gonum.org/v1/gonum/spatial/r2"

	"flowtopo/datasets"
	"flowtopo/experiments/internal/view"
	"flowtopo/methods"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// scene is one filtration of one draw, seen in the plane, with the wells that its loop should go round.
type scene struct {
	space  methods.Space
	plane  view.View
	points []r2.Vec // one per sample of the space's stretch
	wells  []r2.Vec
	loop   methods.Loop
	edges  *persistence.Edges
	bars   []persistence.Bar // H1, longest first

	closing, parting float64 // the first scales at which a cycle goes round all the wells, and round only some
	features         []feature
}

func newScene(ctx context.Context, filtration methods.Filtration, data datasets.Data) (scene, error) {
	space, err := filtration.Build(ctx, data.Observed)
	if err != nil {
		return scene{}, err
	}
	return sceneOf(ctx, space, data)
}

// Judge returns the range of scales at which a space of the data shows one loop, and the space's dominant loop.
func Judge(ctx context.Context, space methods.Space, data datasets.Data) (Loop, methods.Loop, error) {
	s, err := sceneOf(ctx, space, data)
	if err != nil {
		return Loop{}, methods.Loop{}, err
	}
	return s.judge(), s.loop, nil
}

func sceneOf(ctx context.Context, space methods.Space, data datasets.Data) (s scene, err error) {
	states, stretch := space.States(), space.Stretch()
	orbit, units := states, []string(nil)
	if s.space = space; view.HoldsChannels(space, data.Observed) { // so the truth lies in the same space
		states, orbit, units = data.Observed, data.Observed, data.Units
		if data.Clean.Len() > 0 {
			orbit = data.Clean
		}
	}
	if s.plane, err = view.Of(states.Select(stretch), units, 2); err != nil {
		return scene{}, err
	}
	s.points = inPlane(s.plane, states.Select(stretch))
	s.wells = findWells(inPlane(s.plane, orbit.Slice(stretch[0], stretch[len(stretch)-1]+1)))
	s.plane = s.plane.From(space.States(), states)
	if s.loop, err = methods.FindLoop(ctx, space); err != nil {
		return scene{}, err
	}
	s.edges, s.bars = s.loop.Edges, s.loop.Diagram.H1
	s.closing, s.parting = s.firstCycles()
	s.features = s.findFeatures()
	return s, nil
}

func inPlane(plane view.View, x signal.Signal) []r2.Vec {
	projected := plane.Project(x)
	points := make([]r2.Vec, x.Len())
	for i := range points {
		points[i] = r2.Vec{X: projected.At(i)[0], Y: projected.At(i)[1]}
	}
	return points
}
