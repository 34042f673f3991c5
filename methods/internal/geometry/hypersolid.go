package geometry

import (
	"sync"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// packWidth is the number of pairs that are worked on side by side: several vector registers, to hide each one's latency.
const packWidth = 4 * lanes

// pack is one value of each of those pairs.
type pack [packWidth]float64

// hypersolids is the source of contact scales in more than three dimensions. A bracket costs a sixth as much as a
// scale or less, and settles the level of nearly every edge.
type hypersolids struct {
	x        signal.Signal
	factors  []factor
	records  []float64 // for each sample its l, its centre and its w, so that either triangle adjoins the centre
	bounders func() func() bounder
	solvers  sync.Pool
}

func newHypersolids(x signal.Signal, factors []factor) *hypersolids {
	s := &hypersolids{x: x, factors: factors}
	s.records = make([]float64, 0, len(factors)*(x.Dim()+2*triangle(x.Dim())))
	for i := range factors {
		f, start := &factors[i], len(s.records)
		s.records = append(append(append(s.records, f.l...), x.At(i)...), f.w...)
		f.l, f.w = s.records[start:][:len(f.l)], s.records[len(s.records)-len(f.w):]
	}
	s.bounders = sync.OnceValue(func() func() bounder { return quickestShapes(x, factors) })
	s.solvers.New = func() any { return &solver{hypersolids: s} }
	return s
}

func (s *hypersolids) Len() int { return len(s.factors) }

func (s *hypersolids) Scales(scales []float64, edges []persistence.Edge) {
	worker := s.solvers.Get().(*solver)
	worker.contacts(scales, edges)
	s.solvers.Put(worker)
}

func (s *hypersolids) Bounds(low, high []float64, first, v int) (exact bool) {
	worker := s.solvers.Get().(*solver)
	if worker.bracket == nil {
		worker.bracket = s.bounders()()
	}
	worker.bracket.bounds(low, high, first, v)
	s.solvers.Put(worker)
	return false
}

// solver is one core's memory.
type solver struct {
	*hypersolids
	vectorSolver
	bracket bounder
}

func (s *solver) contactsPortable(scales []float64, edges []persistence.Edge) {
	f, v := newFraction(s.x.Dim()), make([]float64, s.x.Dim())
	for k, e := range edges {
		scales[k] = f.contact(floats.SubTo(v, s.x.At(e.U), s.x.At(e.V)), s.factors[e.V], s.factors[e.U])
	}
}
