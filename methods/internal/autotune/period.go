// Package autotune chooses what the user left open: from a signal's period its embedding, neighbours and lags, and by
// cross-validation the width of a smoother.
package autotune

import (
	"fmt"
	"math"
	"sync"

	"flowtopo/methods"
	"flowtopo/methods/internal/rhythm"
)

// The paper's values, for a signal that has no period to derive them from.
const (
	paperK      = 20
	paperTau    = 7
	paperMinLag = 15
)

// Period derives parameters from a signal's rhythm, which it estimates only once something needs it.
type Period func() rhythm.Outline

// NewPeriod records the period in notes when it is first estimated. The rate may be 0.
func NewPeriod(estimate func() rhythm.Outline, rate float64, notes *methods.Notes) Period {
	return sync.OnceValue(func() rhythm.Outline {
		cycle := estimate()
		if !cycle.Found {
			notes.Chose("period", "none found")
			return cycle
		}
		text := fmt.Sprintf("%.1f samples", cycle.Samples)
		if rate > 0 {
			text += fmt.Sprintf(" (%.4g s)", cycle.Samples/rate)
		}
		if cycle.Drifts() {
			text += fmt.Sprintf(", drifting between %.0f and %.0f", cycle.Shortest, cycle.Longest)
		}
		notes.Chose("period", "%s", text)
		return cycle
	})
}

// derive returns given unless that is Auto; then rule's value for the period, or aperiodic if there is none.
func (p Period) derive(given, aperiodic int, rule func(rhythm.Outline) float64) int {
	if given != methods.Auto {
		return given
	}
	if cycle := p(); cycle.Found {
		return int(math.Round(rule(cycle)))
	}
	return aperiodic
}

// slowest is the period that sizes neighbourhoods: slow cycles need the most samples to show their direction.
func slowest(cycle rhythm.Outline) float64 {
	if cycle.Drifts() {
		return min(cycle.Longest, 1.5*cycle.Samples)
	}
	return cycle.Samples
}

// K returns the number of spatial neighbours: given, or derived if that is Auto.
func (p Period) K(given int) int {
	return p.derive(given, paperK, func(cycle rhythm.Outline) float64 { return min(max(slowest(cycle)/2, 10), 60) })
}

// Tau returns the number of temporal neighbours on each side: given, or derived if that is Auto.
func (p Period) Tau(given int) int {
	return p.derive(given, paperTau, func(cycle rhythm.Outline) float64 { return max(slowest(cycle)/6, 1) })
}

// MinLag returns the least lag of a return: given, or derived if that is Auto. Over half a period, it passes
// over the place where a figure of eight crosses itself.
func (p Period) MinLag(given int) int {
	return p.derive(given, paperMinLag, func(cycle rhythm.Outline) float64 { return max(0.6*cycle.Shortest, 2) })
}
