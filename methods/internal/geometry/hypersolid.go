package geometry

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// packWidth is the number of pairs that are worked on side by side: several vector registers, to hide each one's latency.
const packWidth = 4 * lanes

// pack is one value of each of those pairs.
type pack [packWidth]float64

// hypersolids is the source of contact scales in more than three dimensions. A bracket costs about a sixth as much as a
// scale, and settles the level of nearly every edge.
type hypersolids struct {
	x       signal.Signal
	factors []factor
	records []float64     // for each sample its l, its centre and its w, so that either triangle adjoins the centre
	packs   func() []pack // for each packWidth samples: their centres, their shapes' lower triangles, and their roundings
	solvers sync.Pool
}

func newHypersolids(x signal.Signal, factors []factor) *hypersolids {
	s := &hypersolids{x: x, factors: factors}
	s.records = make([]float64, 0, len(factors)*(x.Dim()+2*triangle(x.Dim())))
	for i := range factors {
		f, start := &factors[i], len(s.records)
		s.records = append(append(append(s.records, f.l...), x.At(i)...), f.w...)
		f.l, f.w = s.records[start:][:len(f.l)], s.records[len(s.records)-len(f.w):]
	}
	s.packs = sync.OnceValue(s.newPacks)
	s.solvers.New = func() any { return &solver{hypersolids: s} }
	return s
}

func packsPerGroup(d int) int { return d + triangle(d) + 1 }

func (s *hypersolids) newPacks() []pack {
	n, d := s.Len(), s.x.Dim()
	packs := alignedPacks(roundUp(n, packWidth)/packWidth*packsPerGroup(d) + d) // the assembly reads a row too many
	values := make([]float64, 0, packsPerGroup(d))
	for i := range roundUp(n, packWidth) {
		f := s.factors[min(i, n-1)]
		values = append(values[:0], s.x.At(min(i, n-1))...)
		for r := range d {
			for c := range r + 1 {
				values = append(values, floats.Dot(f.l[triangle(r):][:c+1], f.l[triangle(c):][:c+1]))
			}
		}
		values = append(values, rounding(values[d:], f.w, d))
		for k, value := range values {
			packs[i/packWidth*packsPerGroup(d)+k][i%packWidth] = value
		}
	}
	return packs
}

// rounding bounds the relative error of a quadratic form in a shape or its inverse. What counts is the condition of
// the shape once scaled to a unit diagonal (Demmel 1989), here by the trace of that one's inverse.
func rounding(shape, w []float64, d int) float64 {
	trace := 0.0
	for r := range d {
		for c, entry := range w[triangle(r):triangle(r+1)] {
			trace += entry * entry * shape[triangle(c)+c]
		}
	}
	const unit = 0x1p-53
	return float64(d) * unit * trace
}

// alignedPacks returns packs that each fill two cache lines: the allocator aligns a large block to a page.
func alignedPacks(n int) []pack { return make([]pack, max(n, 1+32<<10/(8*packWidth)))[:n] }

func (s *hypersolids) Len() int { return len(s.factors) }

func (s *hypersolids) Scales(scales []float64, edges []persistence.Edge) {
	worker := s.solvers.Get().(*solver)
	worker.contacts(scales, edges)
	s.solvers.Put(worker)
}

func (s *hypersolids) Bounds(low, high []float64, first, v int) (exact bool) {
	worker := s.solvers.Get().(*solver)
	worker.bounds(low, high, first, v)
	s.solvers.Put(worker)
	return false
}

// packsAtOnce is enough bounds to keep the divider busy, since each takes a long chain of steps.
const packsAtOnce = 8

// solver is one core's memory.
type solver struct {
	moments   [packsAtOnce]moments
	low, high [packsAtOnce * packWidth]float64

	*hypersolids
	vectorSolver
	bracket *bracket
	// guesses holds, for each sample, the best t of its last pair. Consecutive samples have much the same ellipsoid,
	// so that is near the best t of the next row's pair. It decides how tight the bounds are, and nothing else.
	guesses []float64
}

func (s *solver) contactsPortable(scales []float64, edges []persistence.Edge) {
	f, v := newFraction(s.x.Dim()), make([]float64, s.x.Dim())
	for k, e := range edges {
		scales[k] = f.contact(floats.SubTo(v, s.x.At(e.U), s.x.At(e.V)), s.factors[e.V], s.factors[e.U])
	}
}

func (s *solver) bounds(low, high []float64, first, v int) {
	d, packs := s.x.Dim(), s.packs()
	size := packsPerGroup(d)
	if s.bracket == nil {
		s.bracket, s.guesses = newBracket(d), slices.Repeat([]float64{1}, roundUp(s.Len(), packWidth))
	}
	b := s.bracket
	b.setOwn(packs[v/packWidth*size:][:size], v%packWidth)
	for left := 0; left < len(low); left += packsAtOnce * packWidth {
		count := min(roundUp(len(low)-left, packWidth)/packWidth, packsAtOnce)
		guesses := s.guesses[first+left:]
		for k := range count {
			b.others, b.t = packs[((first+left)/packWidth+k)*size:], (*pack)(guesses[k*packWidth:])
			b.measure(&s.moments[k])
		}
		radau(s.low[:], s.high[:], guesses, s.moments[:count])
		copy(low[left:], s.low[:])
		copy(high[left:], s.high[:])
	}
}
