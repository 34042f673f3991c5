package filtrations

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"flowtopo/methods/persistence"
)

// rivalShare is the length, relative to the longest bar, from which a bar is a loop wherever its cycle runs.
const rivalShare = 0.5

// feature is an H1 bar that is more than noise.
type feature struct {
	persistence.Bar
	enclosed int // the wells that its cycle goes round
}

// features returns, in order of birth, the bars that are long, and those whose cycle goes round the wells in a way
// that no earlier one did.
func (s scene) features() []feature {
	byBirth := slices.Clone(s.bars)
	slices.SortStableFunc(byBirth, func(a, b persistence.Bar) int { return cmp.Compare(a.Birth, b.Birth) })
	var features []feature
	open := s.wellsOpenUntil()
	for _, bar := range byBirth {
		isLong := bar.Length() >= rivalShare*s.bars[0].Length()
		if !isLong && bar.Death < open {
			continue // it dies with no well filled, so it goes round them only as earlier loops do
		}
		f := feature{Bar: bar, enclosed: s.enclosed(bar)}
		if isLong || f.enclosed > 0 && (f.enclosed < len(s.wells) || len(features) == 0) {
			features = append(features, f)
		}
	}
	return features
}

// wellsOpenUntil returns a scale below which no triangle covers the centre of a well. One that does has a side
// at least √3 times as long as the centre is far from the nearest point.
func (s scene) wellsOpenUntil() float64 {
	clearance, scale := math.Inf(1), math.Inf(1)
	for _, well := range s.wells {
		clearance = min(clearance, distanceTo(s.points, well))
	}
	for v, from := range s.points {
		for u, value := range s.edges.Row(v) {
			if value < scale && r2.Norm2(r2.Sub(s.points[u], from)) >= 3*clearance*clearance {
				scale = value
			}
		}
	}
	return scale
}

func (s scene) enclosed(bar persistence.Bar) int {
	var polygon []r2.Vec
	for _, v := range persistence.Cycle(s.edges, bar) {
		polygon = append(polygon, s.points[v])
	}
	return enclosed(polygon, s.wells)
}

// judge finds the scales that show just one loop round all the wells. They begin with the first feature, if that
// is such a loop, and end when it dies or a second feature is born.
func (s scene) judge(features []feature) Loop {
	undefined := math.NaN()
	loop := Loop{
		From: undefined, To: undefined, Ratio: 1, Wells: len(s.wells), LongBars: len(features),
		Birth: undefined, Death: undefined, SecondBirth: undefined, SecondDeath: undefined, Joined: undefined,
	}
	if len(features) == 0 {
		loop.Reason = "the samples enclose no hole"
		return loop
	}
	loop.Birth, loop.Death = s.bars[0].Birth, s.bars[0].Death
	loop.Enclosed, loop.Joined = s.enclosed(s.bars[0]), joinedShare(s.edges, loop.Birth)
	if len(s.bars) > 1 {
		loop.SecondBirth, loop.SecondDeath = s.bars[1].Birth, s.bars[1].Death
	}
	first := features[0]
	end := first.Death
	if len(features) > 1 {
		end = min(end, features[1].Birth)
	}
	switch {
	case len(s.wells) == 0:
		loop.Reason = "the orbit goes round no well"
	case first.enclosed < len(s.wells):
		loop.Reason = fmt.Sprintf("the first loop goes round %d of the %d wells", first.enclosed, len(s.wells))
	case end == first.Birth:
		loop.Reason = "a second loop is born with the first"
	default:
		loop.Found, loop.From, loop.To, loop.Ratio = true, first.Birth, end, end/first.Birth
		loop.Wide = loop.Ratio >= wideRatio
	}
	return loop
}

// joinedShare returns the share of all pairs that are joined at the given scale.
func joinedShare(edges *persistence.Edges, scale float64) float64 {
	joined, n := 0, edges.Len()
	for v := range n {
		for _, value := range edges.Row(v) {
			if value <= scale {
				joined++
			}
		}
	}
	return float64(joined) / float64(n*(n-1)/2)
}
