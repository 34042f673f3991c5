//go:build !purego

package geometry

import "golang.org/x/sys/cpu"

var vectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func squaredDistances(squares, point, tiles []float64) {
	if vectors {
		squaredDistancesAVX2(squares, point, tiles[:len(squares)*len(point)])
	} else {
		squaredDistancesPortable(squares, point, tiles)
	}
}

func scaledRoots(row, squares []float64, factor float64) {
	whole := 0
	if vectors && len(row) >= lanes {
		whole = len(row) / lanes * lanes
		scaledRootsAVX2(row[:whole], squares[:whole], factor)
	}
	scaledRootsPortable(row[whole:], squares[whole:], factor)
}

func relax(own *costs, all []costs, hops []hop) bool {
	if vectors && len(hops) > 0 {
		return relaxAVX2(own, all, hops)
	}
	return relaxPortable(own, all, hops)
}

// quadSearch is a cubic and its search, for four pairs side by side. A lane of done is all ones once it has settled.
//
//nolint:unused // the assembly uses it
type quadSearch struct {
	n0, n1, n2, d1, d2, d3, m, bend, t, low, high, done [lanes]float64
}

// searchConstants hands the constants of the search to the assembly, one in every lane.
//
//nolint:unused // the assembly uses it
type searchConstants struct {
	one, two, three, longest, settledStride, settledWidth, coincident [lanes]float64
}

//nolint:unused // the assembly uses it
var constants = searchConstants{
	one: splat(1), two: splat(2), three: splat(3), longest: splat(longestStride),
	settledStride: splat(1 + settled), settledWidth: splat(1 + settled*settled), coincident: splat(coincident),
}

//nolint:unused // the assembly uses it
func splat(x float64) [lanes]float64 { return [lanes]float64{x, x, x, x} }

// contactRow takes many searches a step at a time, because each step has to wait for the one before it.
func (s solids) contactRow(row []float64) {
	if !vectors {
		s.contactRowPortable(row)
		return
	}
	const batch = 64 // fits the first-level cache
	var (
		searches [batch]quadSearch
		open     [batch]uint8
		scales   [batch * lanes]float64
	)
	for left := 0; left < len(row); left += len(scales) {
		count := min(batch, roundUp(len(row)-left, lanes)/lanes)
		startAVX2(searches[:count], &s.each[len(row)], s.quads[left/lanes:][:count])
		for k := range count {
			open[k] = uint8(k)
		}
		for steps, remaining := 0, count; remaining > 0 && steps < maxSteps; steps++ {
			remaining = advanceAVX2(&searches[0], open[:remaining])
		}
		finishAVX2(searches[:count], &scales[0])
		copy(row[left:], scales[:])
	}
}

// No slice that is passed to the assembly may be empty.

//go:noescape
func squaredDistancesAVX2(squares, point, tiles []float64)

//go:noescape
func scaledRootsAVX2(row, squares []float64, factor float64)

//go:noescape
func relaxAVX2(own *costs, all []costs, hops []hop) bool

//go:noescape
func startAVX2(searches []quadSearch, a *solid, others []quad)

// advanceAVX2 takes a step in the searches that open lists, and keeps in it those that need another.
//
//go:noescape
func advanceAVX2(searches *quadSearch, open []uint8) (remaining int)

//go:noescape
func finishAVX2(searches []quadSearch, scales *float64)
