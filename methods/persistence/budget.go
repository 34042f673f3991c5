package persistence

import (
	"errors"
	"fmt"
)

const (
	// MaxVertices is the most vertices whose edges are ever all held in memory, as [Edges].
	MaxVertices = 20_000
	// MaxSourceVertices is the most vertices of which a diagram is computed.
	MaxSourceVertices = 50_000
)

// ErrBudget is in the chain of every error that fewer vertices would avoid.
var ErrBudget = errors.New("over budget")

const (
	// levelBudget is the most memory for the levels of all edges.
	levelBudget = 800e6
	// cocycleBudget is the most memory for the loops that are alive at one scale, which no size foretells.
	cocycleBudget int64 = 4e9
)

// CheckSize returns an error, with an estimate of the memory needed, if n is more than MaxVertices.
func CheckSize(n int) error { return checkSize(n, MaxVertices, "storing every edge", 8) }

// CheckSourceSize returns an error, with an estimate of the memory needed, if n is more than MaxSourceVertices.
func CheckSourceSize(n int) error {
	const bytesPerEdge = 1.5 // its level, and two bits in each of two graphs and a cocycle
	return checkSize(n, MaxSourceVertices, "the exact diagram", bytesPerEdge)
}

func checkSize(n, limit int, what string, bytesPerEdge float64) error {
	if n <= limit {
		return nil
	}
	return fmt.Errorf("%w: %s of %d samples needs about %.1f GB of memory, and the limit is %d samples (%.1f GB)",
		ErrBudget, what, n, edgesOf(n)*bytesPerEdge/1e9, limit, edgesOf(limit)*bytesPerEdge/1e9)
}

func edgesOf(n int) float64 { return float64(n) * float64(n-1) / 2 }
