//go:build !purego

package geometry

import (
	"sync"

	"golang.org/x/sys/cpu"

	"flowtopo/methods/persistence"
)

var vectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func (s *scatter) sum(sums *block, top, left int) {
	if vectors {
		scatterAVX2(s, sums, top, left)
	} else {
		s.sumPortable(sums, top, left)
	}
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

// quadsAtOnce is as many searches as fit the first-level cache.
const quadsAtOnce = 32

func (s *solids) contactRow(row []float64, first, v int) {
	if !vectors {
		s.contactRowPortable(row, first, v)
		return
	}
	work := cubicWork.Get().(*cubics)
	defer cubicWork.Put(work)
	own := &work.own[0]
	a := &s.each[v].centre[0]
	interleaveAVX2(&own[0][0], lanes, &[lanes]*float64{a, a, a, a}, len(own))
	for left := 0; left < len(row); left += quadsAtOnce * lanes {
		part := row[left:min(len(row), left+quadsAtOnce*lanes)]
		work.solve(part, 0, s.quads[(first+left)/lanes:])
	}
}

func (s *solids) contacts(scales []float64, edges []persistence.Edge) {
	if !vectors {
		s.contactsPortable(scales, edges)
		return
	}
	work := cubicWork.Get().(*cubics)
	defer cubicWork.Put(work)
	own, others := &work.own, &work.others
	for left := 0; left < len(edges); left += quadsAtOnce * lanes {
		part := edges[left:min(len(edges), left+quadsAtOnce*lanes)]
		for q := 0; q*lanes < len(part); q++ {
			var a, b [lanes]*float64
			for lane := range lanes {
				e := part[min(q*lanes+lane, len(part)-1)]
				a[lane], b[lane] = &s.each[e.V].centre[0], &s.each[e.U].l[0]
			}
			interleaveAVX2(&own[q][0][0], lanes, &a, len(own[q]))
			interleaveAVX2(&others[q][0][0], lanes, &b, len(others[q]))
		}
		work.solve(scales[left:][:len(part)], 1, others[:])
	}
}

// cubics is the memory for searches, which is too large to clear for each row.
type cubics struct {
	searches    [quadsAtOnce]quadSearch
	own, others [quadsAtOnce]quad
	scales      [quadsAtOnce * lanes]float64
}

var cubicWork = sync.Pool{New: func() any { return new(cubics) }}

// solve takes many searches a step at a time, because each step has to wait for the one before it.
func (c *cubics) solve(row []float64, step int, others []quad) {
	var open [quadsAtOnce]uint8
	searches, scales, own := &c.searches, &c.scales, &c.own[0]
	count := roundUp(len(row), lanes) / lanes
	startAVX2(searches[:count], own, step, others[:count])
	for k := range count {
		open[k] = uint8(k)
	}
	for steps, remaining := 0, count; remaining > 0 && steps < maxSteps; steps++ {
		cubicSlopesAVX2(&searches[0], open[:remaining])
		remaining = advanceAVX2(&searches[0], open[:remaining])
	}
	finishAVX2(searches[:count], &scales[0])
	copy(row, scales[:])
}

// No slice that is passed to the assembly may be empty.

//go:noescape
func scatterAVX2(s *scatter, sums *block, top, left int)

//go:noescape
func relaxAVX2(own *costs, all []costs, hops []hop) bool

// interleaveAVX2 copies count values, at least four, from each source into rows that start stride values apart.
//
//go:noescape
func interleaveAVX2(into *float64, stride int, sources *[lanes]*float64, count int)

// startAVX2 moves on by step quads from own for each search.
//
//go:noescape
func startAVX2(searches []quadSearch, own *quad, step int, others []quad)

//go:noescape
func cubicSlopesAVX2(searches *quadSearch, open []uint8)

// advanceAVX2 takes a step in the searches that open lists, and keeps in it those that need another.
//
//go:noescape
func advanceAVX2(searches *quadSearch, open []uint8) (remaining int)

//go:noescape
func finishAVX2(searches []quadSearch, scales *float64)
