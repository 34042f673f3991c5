package phase

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/period"
	"flowtopo/methods/phase/internal/cycle"
)

// clearGain is the fall in cost for which a fit gives way to a later one.
const clearGain = 0.02

// search looks for the best model of some channels.
type search struct {
	channels [][]float64
	repeat   period.Result
}

// cost holds it against a model if the signal does not repeat at its period. A phase that turns twice in a cycle has
// twice the knots, and can fit a little better by that alone.
func (s search) cost(model *cycle.Model) float64 {
	const tolerance, handicap = 1.5, 0.5
	p := model.Period()
	if s.repeat.Found && (p > s.repeat.Longest*tolerance || p < s.repeat.Shortest/tolerance && !s.comesBack(p)) {
		return model.Cost() + handicap
	}
	return model.Cost()
}

// comesBack reports whether samples one lag apart lie clearly closer than those at shorter lags. A chaotic orbit
// does so on every turn, though it repeats best after several.
func (s search) comesBack(lag float64) bool {
	const steps, clearlyCloser = 8, 2.0 / 3
	var last, mean float64
	for step := 1; step <= steps; step++ {
		shift := int(math.Round(lag * float64(step) / steps))
		last = 0
		for _, values := range s.channels {
			distance := floats.Distance(values[shift:], values[:len(values)-shift], 2)
			last += distance * distance / float64(len(values)-shift)
		}
		mean += last / steps
	}
	return last < clearlyCloser*mean
}

// best refines each start that would lead somewhere new, and keeps the first unless a later one is clearly better.
func (s search) best(ctx context.Context, starts []start) (best *cycle.Model, name string, err error) {
	for _, first := range starts {
		if best != nil && agree(best.Phase, first.phase) {
			continue
		}
		model, err := s.converge(ctx, first.phase)
		if err != nil {
			return nil, "", err
		}
		if best == nil || s.cost(model) < s.cost(best)-clearGain {
			best, name = model, first.name
		}
	}
	return best, name, nil
}

// converge refines a phase, and then escapes from local minima for as long as that pays.
func (s search) converge(ctx context.Context, phase []float64) (*cycle.Model, error) {
	const mostEscapes = 3
	model := cycle.New(s.channels, phase)
	if err := model.Refine(ctx); err != nil {
		return nil, err
	}
	for range mostEscapes {
		next := cycle.New(s.channels, slices.Clone(model.Phase))
		next.FindFundamental()
		shorter := next.Turns() > 1.5*model.Turns() // a shorter cycle has fewer terms to fit with
		if err := next.Align(ctx); err != nil {
			return nil, err
		}
		if err := next.Refine(ctx); err != nil {
			return nil, err
		}
		if !shorter && s.cost(next) > s.cost(model)-clearGain {
			break
		}
		model = next
	}
	return model, nil
}

// agree reports whether two phases stay within a third of a turn of a constant difference.
func agree(a, b []float64) bool {
	low, high := math.Inf(1), math.Inf(-1)
	for i := range a {
		low, high = min(low, a[i]-b[i]), max(high, a[i]-b[i])
	}
	return high-low < 1.0/3
}
