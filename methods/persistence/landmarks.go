package persistence

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/progress"
	"flowtopo/signal"
)

// Landmarks returns, in rising order, count samples that are spread evenly over the points, or fewer if the points have
// fewer distinct values. Every point lies within the distance cover of one, so each end of a Rips bar moves by at most
// cover, as a radius (Chazal, de Silva and Oudot 2014).
//
// It takes the first sample, and then always the one farthest from those taken (Gonzalez 1985). That alone would take
// every outlier first. So the first half are taken from a random pool of twice the count, in which outliers are as rare
// as in the whole; the second half, from all the points, still cover them as well as half as many could.
func Landmarks(ctx context.Context, points signal.Signal, count int) (samples []int, cover float64, err error) {
	n := points.Len()
	if n == 0 || count < 1 {
		return nil, 0, nil
	}
	first := []int{0}
	if count < n/2 {
		pool, random := make([]int, 2*count), rand.New(rand.NewPCG(1, 1))
		for k := 1; k < len(pool); k++ { // one from each stretch of time; evenly spaced ones could fall in step with a cycle
			stretch := float64(n) / float64(len(pool))
			pool[k] = min(int((float64(k)+random.Float64())*stretch), n-1)
		}
		if first, _, err = farthestPoints(ctx, points.Select(pool), first, (count+1)/2); err != nil {
			return nil, 0, err
		}
		for k, at := range first {
			first[k] = pool[at]
		}
	}
	samples, cover, err = farthestPoints(ctx, points, first, count)
	slices.Sort(samples)
	return samples, cover, err
}

// farthestPoints extends some distinct points to count, by farthest-point sampling (Gonzalez 1985).
func farthestPoints(
	ctx context.Context, points signal.Signal, first []int, count int,
) (taken []int, cover float64, err error) {
	v := newVoronoi(points, first[0], min(count, points.Len()))
	for taken = first[:1:1]; len(taken) < count && ctx.Err() == nil; {
		next, gap := v.farthest()
		if len(taken) < len(first) {
			next = first[len(taken)]
		} else if gap == 0 {
			break
		}
		v.add(next)
		taken = append(taken, next)
		progress.Report(ctx, "landmarks", len(taken), count)
	}
	_, gap := v.farthest()
	return taken, math.Sqrt(gap), ctx.Err()
}

// voronoi keeps each point with its nearest landmark. A new landmark can only take points from one that is under twice
// their gap away, so few are looked at (Har-Peled and Mendel 2006). All distances are squared.
type voronoi struct {
	points    signal.Signal
	landmarks []float64 // their coordinates
	cells     [][]member
	worst     []member // the farthest point of each cell
}

type member struct {
	gap    float64
	sample int
}

func (m member) farther(other member) bool {
	return m.gap > other.gap || m.gap == other.gap && m.sample < other.sample
}

func newVoronoi(points signal.Signal, first, room int) *voronoi {
	v := &voronoi{points: points, landmarks: make([]float64, 0, room*points.Dim())}
	cell := make([]member, points.Len())
	for i := range cell {
		cell[i] = member{nearest.SquaredDistance(points.At(first), points.At(i)), i}
	}
	v.open(first, cell)
	return v
}

func (v *voronoi) open(landmark int, cell []member) {
	v.landmarks = append(v.landmarks, v.points.At(landmark)...)
	v.cells, v.worst = append(v.cells, cell), append(v.worst, farthestOf(cell))
}

func farthestOf(members []member) (worst member) {
	for _, m := range members {
		if m.farther(worst) {
			worst = m
		}
	}
	return worst
}

func (v *voronoi) farthest() (sample int, gap float64) {
	worst := farthestOf(v.worst)
	return worst.sample, worst.gap
}

func (v *voronoi) add(landmark int) {
	const twice = 4 * (1 + 1e-9) // squared, and clear of rounding
	point, d := v.points.At(landmark), v.points.Dim()
	var taken []member
	for c, worst := range v.worst {
		apart := nearest.SquaredDistance(point, v.landmarks[c*d:][:d])
		if apart >= twice*worst.gap {
			continue
		}
		kept := v.cells[c][:0]
		for _, m := range v.cells[c] {
			if apart < twice*m.gap {
				if gap := nearest.SquaredDistance(point, v.points.Values[m.sample*d:][:d]); gap < m.gap {
					taken = append(taken, member{gap, m.sample})
					continue
				}
			}
			kept = append(kept, m)
		}
		if 4*len(kept) < cap(kept) {
			kept = slices.Clone(kept) // lets go of what the cell has lost
		}
		v.cells[c], v.worst[c] = kept, farthestOf(kept)
	}
	v.open(landmark, taken)
}
