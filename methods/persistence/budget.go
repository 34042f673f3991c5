package persistence

import "fmt"

// MaxVertices is the size budget: the most vertices whose edges are ever held in memory.
const MaxVertices = 20_000

// bytesPerEdge is an edge's scale, and an allowance for its place in a sorted batch and in the bitsets.
const bytesPerEdge = 14

// CheckSize returns an error, with an estimate of the memory needed, if n is more than MaxVertices.
func CheckSize(n int) error {
	if n <= MaxVertices {
		return nil
	}
	return fmt.Errorf("persistence of %d samples needs about %.1f GB of memory, and the budget is %d samples (%.1f GB)",
		n, gigabytes(n), MaxVertices, gigabytes(MaxVertices))
}

func gigabytes(n int) float64 { return float64(n) * float64(n-1) / 2 * bytesPerEdge / 1e9 }
