package methods

import (
	"context"
	"fmt"
	"math"

	"flowtopo/methods/persistence"
)

const (
	// weakDominance is where results on real recordings turn from mostly right to mostly poor.
	weakDominance = 2
	// roundingShare is the length, relative to its death, below which a bar is an artefact of rounding.
	roundingShare = 1e-9
)

// Loop is the dominant loop of a space's stretch.
type Loop struct {
	Samples   []int // the stretch: vertex v is Samples[v]
	Edges     *persistence.Edges
	Diagram   persistence.Diagram
	Bar       persistence.Bar // the longest H1 bar
	Dominance float64         // its length over the second longest's; +Inf if there is no second
	Missing   string          // why there is no loop, or empty if there is one
}

// FindLoop computes the persistence of the space's stretch and picks the longest H1 bar.
func FindLoop(ctx context.Context, space Space) (Loop, error) {
	edges, err := space.Edges(ctx, space.Stretch())
	if err != nil {
		return Loop{}, err
	}
	diagram, err := persistence.Compute(ctx, edges, persistence.Options{})
	if err != nil {
		return Loop{}, err
	}
	loop, bars := Loop{Samples: space.Stretch(), Edges: edges, Diagram: diagram}, diagram.H1
	if len(bars) == 0 || bars[0].Length() <= roundingShare*bars[0].Death {
		loop.Missing = fmt.Sprintf("the %d samples that set the scale enclose no hole", edges.Len())
		return loop, nil
	}
	loop.Bar, loop.Dominance = bars[0], math.Inf(1)
	if len(bars) > 1 {
		loop.Dominance = bars[0].Length() / bars[1].Length()
	}
	return loop, nil
}

// Dominant reports whether there is a loop whose bar is at least twice as long as any other.
func (l Loop) Dominant() bool { return l.Missing == "" && l.Dominance >= weakDominance }

// Describe adds the loop to notes: its bar and dominance, a warning if it is weak, or the reason why it is missing.
func (l Loop) Describe(notes *Notes) {
	notes.Loop = &l
	switch {
	case l.Missing != "":
		notes.NoLoop = l.Missing
	case l.Dominance > 1/roundingShare: // any other is rounding
		notes.Chose("dominant bar", "%.4g to %.4g, the only one", l.Bar.Birth, l.Bar.Death)
	default:
		notes.Chose("dominant bar", "%.4g to %.4g, %.1f times as long as the next", l.Bar.Birth, l.Bar.Death, l.Dominance)
		if !l.Dominant() {
			notes.Warn("the loop is weak: its bar is under twice as long as the next, so the result may be poor")
		}
	}
}
