//go:build !purego

package geometry

import (
	"golang.org/x/sys/cpu"

	"flowtopo/methods/persistence"
)

// packKernels are those that come in two widths.
type packKernels struct {
	single bracketKernels[float32]
	double bracketKernels[float64]
	whiten func(matrix, own, l, centre *pack, d, width int)
	// reflect turns a line of length entries, which lie along packs apart, onto its first entry, and gives its squared
	// length. It reflects as many further lines as it is told, each across packs after the last.
	reflect func(squared, line *pack, length, along, lines, across int)
}

var hasAVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ

var (
	avx2 = packKernels{
		bracketKernels[float32]{bracketSingleAVX2, radauSingleAVX2}, bracketKernels[float64]{bracketAVX2, radauAVX2},
		whitenAVX2, reflectAVX2,
	}
	avx512 = packKernels{
		bracketKernels[float32]{bracketSingleAVX512, radauSingleAVX512}, bracketKernels[float64]{bracketAVX512, radauAVX512},
		whitenAVX512, reflectAVX512,
	}
	widest = func() packKernels {
		if hasAVX512 {
			return avx512
		}
		return avx2
	}()
)

type bracketKernels[T float] struct {
	measure func(moments, work, own, others, t *T, centre, centres *float64, d int)
	radau   func(low, high *float64, count int, moments, t, roundings, rounding *T)
}

func (k bracketKernels[T]) within(l *limits[T]) precision[T] {
	if !vectors {
		return portable(l)
	}
	return precision[T]{
		l,
		func(b *bracket[T], first, place int) {
			k.measure(&b.moments[place], &b.work[0], &b.own[0], &b.triangles[first*triangle(b.d)], &b.guesses[first],
				&b.centre[0], &b.centres[first*b.d], b.d)
		},
		func(b *bracket[T], low, high []float64, first int) {
			k.radau(&low[0], &high[:len(low)][0], len(low), &b.moments[0], &b.guesses[first], &b.roundings[first], &b.rounding)
		},
	}
}

func single() precision[float32] { return widest.single.within(&singleLimits) }
func double() precision[float64] { return widest.double.within(&doubleLimits) }

// packLimits gives the assembly the offsets of the fields, as a generic type does not.
type packLimits limits[float64] //nolint:unused // the assembly uses it

// vectorSolver is a fraction of packs.
type vectorSolver struct {
	own, other    []pack // the centre and w of one ellipsoid of each pair; l and the centre of the other
	matrix, terms []pack
	searches      [packWidth / lanes]quadSearch
}

// contacts is fraction.contact for packWidth pairs at once. No pair's scale depends on the others.
func (s *solver) contacts(scales []float64, edges []persistence.Edge) {
	if !vectors {
		s.contactsPortable(scales, edges)
		return
	}
	d := s.x.Dim()
	width := (d + 1) | 1 // an even one would crowd a column into a few sets of the cache
	if s.matrix == nil {
		half := d + triangle(d)
		memory := aligned[pack](2*half + 2*d + d*width)
		s.own, s.other, s.terms, s.matrix = memory[:half], memory[half:2*half], memory[2*half:][:2*d], memory[2*half+2*d:]
	}
	for left := 0; left < len(edges); left += packWidth {
		part := edges[left:min(len(edges), left+packWidth)]
		s.gather(part)
		widest.whiten(&s.matrix[0], &s.own[0], &s.other[0], &s.other[triangle(d)], d, width)
		for k := range d {
			corner := k*width + k
			widest.reflect(&s.terms[2*k], &s.matrix[corner], d-k, width, (d-k)*min(d-1-k, 1), 1)
			widest.reflect(&s.terms[2*k+1], &s.matrix[corner+1], d-k, 1, d-1-k, width)
		}
		s.maximise(scales[left:][:len(part)])
	}
}

func (s *solver) gather(edges []persistence.Edge) {
	size := 2*len(s.own) - s.x.Dim()
	for first := 0; first < packWidth; first += lanes {
		var own, other [lanes]*float64
		for lane := range lanes {
			e := edges[min(first+lane, len(edges)-1)]
			swap := 0 // with no branch, since it is a toss-up
			if s.factors[e.V].size < s.factors[e.U].size {
				swap = 1
			}
			a := e.V + swap*(e.U-e.V)
			own[lane], other[lane] = &s.records[(a+1)*size-len(s.own)], &s.records[(e.U+e.V-a)*size]
		}
		interleaveAVX2(&s.own[0][first], packWidth, &own, len(s.own))
		interleaveAVX2(&s.other[0][first], packWidth, &other, len(s.other))
	}
}

func (s *solver) maximise(scales []float64) {
	fractionStartAVX2(&s.searches, &s.terms[0])
	open := [...]uint8{0, 1, 2, 3}
	for steps, remaining := 0, len(open); ; steps++ {
		fractionSlopesAVX2(&s.searches, s.terms)
		if remaining == 0 || steps == maxSteps {
			break
		}
		remaining = advanceAVX2(&s.searches[0], open[:remaining])
	}
	var all pack
	fractionFinishAVX2(&all, &s.searches, &s.terms[0])
	copy(scales, all[:])
}

func bracketAVX2(moments, work, own, others, t, centre, centres *float64, d int)
func bracketAVX512(moments, work, own, others, t, centre, centres *float64, d int)
func bracketSingleAVX2(moments, work, own, others, t *float32, centre, centres *float64, d int)
func bracketSingleAVX512(moments, work, own, others, t *float32, centre, centres *float64, d int)
func radauAVX2(low, high *float64, count int, moments, t, roundings, rounding *float64)
func radauAVX512(low, high *float64, count int, moments, t, roundings, rounding *float64)
func radauSingleAVX2(low, high *float64, count int, moments, t, roundings, rounding *float32)
func radauSingleAVX512(low, high *float64, count int, moments, t, roundings, rounding *float32)
func whitenAVX2(matrix, own, l, centre *pack, d, width int)
func whitenAVX512(matrix, own, l, centre *pack, d, width int)
func reflectAVX2(squared, line *pack, length, along, lines, across int)
func reflectAVX512(squared, line *pack, length, along, lines, across int)

//go:noescape
func fractionStartAVX2(searches *[packWidth / lanes]quadSearch, terms *pack)

//go:noescape
func fractionFinishAVX2(scales *pack, searches *[packWidth / lanes]quadSearch, terms *pack)

// fractionSlopesAVX2 is fraction.at. It leaves h(t), without its first term, in n0.
//
//go:noescape
func fractionSlopesAVX2(searches *[packWidth / lanes]quadSearch, terms []pack)
