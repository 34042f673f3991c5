package methods

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Grid is Count evenly spaced scales, From and To among them. The zero value is no grid: scales stay exact.
type Grid struct {
	From, To float64
	Count    int
}

// RoundUp returns the first scale of the grid that is at least scale. Past To, the grid goes on in equal steps.
func (g Grid) RoundUp(scale float64) float64 {
	if g.Count < 2 {
		return scale
	}
	step := (g.To - g.From) / float64(g.Count-1)
	return g.From + max(0, math.Ceil((scale-g.From)/step))*step
}

// String returns the form that Set accepts.
func (g Grid) String() string {
	if g.Count < 2 {
		return "none"
	}
	return fmt.Sprintf("%g:%g:%d", g.From, g.To, g.Count)
}

// Set parses none or FROM:TO:COUNT.
func (g *Grid) Set(text string) error {
	if text == "none" {
		*g = Grid{}
		return nil
	}
	if parts := strings.Split(text, ":"); len(parts) == 3 {
		from, errFrom := strconv.ParseFloat(parts[0], 64)
		to, errTo := strconv.ParseFloat(parts[1], 64)
		count, errCount := strconv.Atoi(parts[2])
		if errFrom == nil && errTo == nil && errCount == nil && 0 <= from && from < to && !math.IsInf(to, 0) && count >= 2 {
			*g = Grid{From: from, To: to, Count: count}
			return nil
		}
	}
	return fmt.Errorf("%q is not none or FROM:TO:COUNT with 0 ≤ FROM < TO and COUNT ≥ 2", text)
}
