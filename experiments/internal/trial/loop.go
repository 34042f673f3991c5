package trial

import (
	"context"
	"math"

	"flowtopo/methods"
	"flowtopo/methods/persistence"
	"flowtopo/methods/rips"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

// The names of the tables about persistence.
const (
	LoopsTable = "loops" // of [Loop]
	BarsTable  = "bars"  // of [Bar]
)

// Loop is the dominant H1 bar of a filtration. Undefined numbers are NaN here, and empty in the table.
type Loop struct {
	Birth float64 `col:"birth"`
	Death float64 `col:"death"`
	Rival float64 `col:"rival"` // the next longest bar's length over this one's; 0 for a lone loop
	Bars  int     `col:"bars"`  // the number of H1 bars
	// Winding is how many times the loop's cycle goes round the true cycle: 1 for the right hole.
	Winding float64 `col:"winding"`
	Reason  string  `col:"reason"` // why there is no loop
}

// LoopOf returns the table that describes a loop. Phase is the true one of each sample, or nil.
func LoopOf(loop methods.Loop, phase []float64) table.Table {
	row := Loop{Birth: math.NaN(), Death: math.NaN(), Rival: math.NaN(), Winding: math.NaN(), Reason: loop.Missing}
	if loop.Missing == "" {
		row.Birth, row.Death, row.Rival = loop.Bar.Birth, loop.Bar.Death, 1/loop.Dominance
		row.Bars = len(realBars(loop.Diagram.H1))
		if phase != nil {
			row.Winding = winding(loop, phase)
		}
	}
	return table.Of(LoopsTable, "The dominant H1 bar on each draw.", []Loop{row})
}

// AddLoop records the loop that set a method's scale, or why there was none. Other methods add nothing.
func (t *Trial[M]) AddLoop(notes methods.Notes) {
	if notes.Loop != nil {
		t.Add(LoopOf(*notes.Loop, t.Data.Phase))
	} else if notes.NoLoop != "" {
		t.Add(LoopOf(methods.Loop{Missing: notes.NoLoop}, nil))
	}
}

// winding adds up the phase's steps along the loop's cycle, each taken the short way round.
func winding(loop methods.Loop, phase []float64) float64 {
	cycle, turned := persistence.Cycle(loop.Edges, loop.Bar), 0.0
	for i, v := range cycle {
		next := cycle[(i+1)%len(cycle)]
		turned += math.Remainder(phase[loop.Samples[next]]-phase[loop.Samples[v]], 2*math.Pi)
	}
	return math.Abs(math.Round(turned / (2 * math.Pi)))
}

// Bar is one bar of a persistence diagram.
type Bar struct {
	Dim   int     `col:"dim,key"`
	Rank  int     `col:"rank,key"` // from 0 for the longest
	Birth float64 `col:"birth"`
	Death float64 `col:"death"`
}

// BarsOf returns the table of a diagram's bars.
func BarsOf(diagram persistence.Diagram) table.Table {
	var rows []Bar
	for dim, bars := range [][]persistence.Bar{diagram.H0, diagram.H1} {
		for rank, bar := range realBars(bars) {
			rows = append(rows, Bar{Dim: dim, Rank: rank, Birth: bar.Birth, Death: bar.Death})
		}
	}
	return table.Of(BarsTable, "Every bar of the persistence diagram.", rows)
}

// realBars leaves out the bars that only rounding made, which would differ between machines.
func realBars(bars []persistence.Bar) []persistence.Bar {
	var kept []persistence.Bar
	for _, bar := range bars {
		if bar.Birth < bar.Death*(1-1e-9) {
			kept = append(kept, bar)
		}
	}
	return kept
}

// FindLoop is [methods.FindLoop], but for a space that knows already that the signal has no cycle.
func FindLoop(ctx context.Context, space methods.Space) (methods.Loop, error) {
	if reason := space.Notes().NoLoop; reason != "" {
		return methods.Loop{Missing: reason}, nil
	}
	return methods.FindLoop(ctx, space)
}

// RipsLoop returns the dominant Rips loop of points, taken as they are.
func RipsLoop(ctx context.Context, points signal.Signal) (methods.Loop, error) {
	balls := rips.New()
	balls.Embed, balls.Stretch, balls.Horizon = methods.NoEmbedding, points.Len(), points.Len()
	space, err := balls.Build(ctx, points)
	if err != nil {
		return methods.Loop{}, err
	}
	return methods.FindLoop(ctx, space)
}
