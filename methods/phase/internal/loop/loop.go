// Package loop proposes a phase from the topology of a signal's states. Phases are unwrapped and counted in turns.
package loop

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/rhythm"
	"flowtopo/signal"
)

const (
	smoothingsPerCycle = 8  // windows of the pre-smoothing that fit in the shortest cycle
	statesPerCycle     = 24 // at least so many of the shortest cycle's samples become states
)

// Phase returns the circular coordinate of the dominant H1 class of the ellipsoidal filtration, or nil if no class
// dominates. It adds the embedding and the bar to notes.
func Phase(ctx context.Context, x signal.Signal, cycle rhythm.Outline, embed methods.Embedding, notes *methods.Notes,
) ([]float64, error) {
	stride := 1
	if embed.Dim <= 1 { // a given delay counts the original samples
		stride = max(int(cycle.Shortest/statesPerCycle), 1)
	}
	options := methods.DefaultCloud()
	options.Embed = embed
	thinned := cycle
	thinned.Samples, thinned.Steadiest = cycle.Samples/float64(stride), cycle.Steadiest/stride
	thinned.Shortest, thinned.Longest = cycle.Shortest/float64(stride), cycle.Longest/float64(stride)
	points, err := cloud.WithRhythm(ctx, presmooth(x, cycle, stride), options, thinned)
	if err != nil {
		return nil, err
	}
	for _, choice := range points.Notes().Choices {
		if choice.Name == "embedding" {
			if stride > 1 {
				notes.Chose(choice.Name, "%s, after thinning to one sample in %d", choice.Value, stride)
			} else {
				notes.Choices = append(notes.Choices, choice)
			}
		}
	}
	if points.Notes().NoLoop != "" {
		return nil, nil
	}
	loop, err := points.Loop(ctx)
	if err != nil || loop.Missing != "" {
		return nil, err
	}
	var described methods.Notes
	loop.Describe(&described)
	if notes.Choices = append(notes.Choices, described.Choices...); !loop.Dominant() {
		return nil, nil
	}
	angles, err := circularCoordinate(ctx, loop.Edges, loop.Bar)
	if errors.Is(err, errTwisted) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	phase := extend(points.States(), points.Stretch(), angles)
	dsp.Unwrap(phase)
	if phase[len(phase)-1] < phase[0] {
		floats.Scale(-1, phase)
	}
	all := make([]float64, x.Len())
	for i := range all {
		all[i] = dsp.Interpolate(phase, float64(i)/float64(stride))
	}
	return all, nil
}

// presmooth returns every stride-th sample of x under a triangular window.
func presmooth(x signal.Signal, cycle rhythm.Outline, stride int) signal.Signal {
	width := int(cycle.Shortest/smoothingsPerCycle) | 1
	for range 2 {
		x = dsp.MovingMean(x, func(int) int { return width })
	}
	samples := make([]int, (x.Len()+stride-1)/stride)
	for k := range samples {
		samples[k] = k * stride
	}
	return x.Select(samples)
}

// extend gives each state the mean angle of the landmarks, weighted steeply towards the nearest.
func extend(states signal.Signal, landmarks []int, angles []float64) []float64 {
	directions := make([]complex128, len(angles))
	for v, angle := range angles {
		directions[v] = turn(angle)
	}
	places, extended := states.Select(landmarks), make([]float64, states.Len())
	for i := range extended {
		const softening = 1e-2 // states have about unit variance
		var sum complex128
		for v, direction := range directions {
			d := nearest.SquaredDistance(states.At(i), places.At(v)) + softening
			sum += direction * complex(1/(d*d*d), 0)
		}
		extended[i] = cmplx.Phase(sum) / (2 * math.Pi)
	}
	return extended
}

// turn returns the unit vector at an angle in turns.
func turn(angle float64) complex128 { return cmplx.Rect(1, 2*math.Pi*angle) }
