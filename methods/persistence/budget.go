package persistence

import (
	"errors"
	"fmt"
)

// MaxVertices is the size budget: the most vertices whose edges are ever held in memory.
const MaxVertices = 20_000

// ErrBudget is in the chain of every error that fewer vertices would avoid.
var ErrBudget = errors.New("over budget")

const (
	// bytesPerEdge is an edge's scale, and an allowance for its place in a sorted batch and in the bitsets.
	bytesPerEdge = 12
	// cocycleBudget is the most memory for the loops that are alive at one scale, which no size foretells.
	cocycleBudget int64 = 4e9
)

// CheckSize returns an error, with an estimate of the memory needed, if n is more than MaxVertices.
func CheckSize(n int) error {
	if n <= MaxVertices {
		return nil
	}
	return fmt.Errorf("%w: persistence of %d samples needs about %.1f GB of memory, and the limit is %d samples (%.1f GB)",
		ErrBudget, n, gigabytes(n), MaxVertices, gigabytes(MaxVertices))
}

func gigabytes(n int) float64 { return float64(n) * float64(n-1) / 2 * bytesPerEdge / 1e9 }
