//go:build !amd64 || purego

package geometry

import "flowtopo/methods/persistence"

const vectors = false

func (s *solids) contactRow(row []float64, first, v int) { s.contactRowPortable(row, first, v) }

func (s *solids) contacts(scales []float64, edges []persistence.Edge) {
	s.contactsPortable(scales, edges)
}

func (s *solver) contacts(scales []float64, edges []persistence.Edge) {
	s.contactsPortable(scales, edges)
}

func single() precision[float32] { return portable(&singleLimits) }
func double() precision[float64] { return portable(&doubleLimits) }

// vectorSolver is the memory that the vector form of a solver needs.
type vectorSolver struct{}

func (s *scatter) sum(sums *block, top, left int) { s.sumPortable(sums, top, left) }

func relax(own *costs, all []costs, hops []hop) bool { return relaxPortable(own, all, hops) }
