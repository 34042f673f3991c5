package persistence

import (
	"context"

	"flowtopo/methods/internal/progress"
)

// tuning decides how the work is cut up, and never the result. Sizes are in quantiles, each of about n/2 edges.
type tuning struct {
	planes int // the bits of a level
	band   int // the narrowest band
	least  int // the shortest batch that is quicker than a band, unless scales are costly
	widest int // the most that is sorted at once, which bounds the memory for it
}

func tuningFor(n int) tuning {
	band := 1 + min(8, n/16)
	return tuning{planes: int(min(8*levelBudget/max(edgesOf(n), 1), 8)), band: band, least: 3 * band, widest: 64}
}

// schedule takes the filtration from cut to cut, by reducing a band or by adding a batch.
type schedule struct {
	*cohomology
	tuning
	levels *levels
	cuts   cuts
	at     int // every edge up to this cut has been added

	buckets [][]filteredEdge
	sorter  sorter
	batch   *batch
}

// run returns the state after the edges up to end, or after the last that changes the diagram.
func run(ctx context.Context, source Source, end filteredEdge, t tuning) (*cohomology, error) {
	n := source.Len()
	if err := CheckSourceSize(n); err != nil {
		return nil, err
	}
	q := newQuantiles(source)
	l, err := newLevels(ctx, source, q, t.planes)
	if err != nil {
		return nil, err
	}
	s := &schedule{cohomology: newCohomology(n), tuning: t, levels: l, cuts: newCuts(q, l.ends, t.band, end)}
	s.reserveBuckets()
	if l.bracketed.Load() {
		s.least = 0
	}
	s.batch = newBatch(s)
	return s.cohomology, s.run(ctx)
}

// reserveBuckets gives each task room for its share of the widest band, and half as much again.
func (s *schedule) reserveBuckets() {
	n := s.levels.n
	share := min(1, 1.5*float64(s.widest)/float64(max(n, 1)))
	room := func(task int) int { return int(share * edgesOf(min(64*rowsPerTask*task, n))) }
	memory := allocate[filteredEdge](room(s.levels.tasks()))
	s.sorter.sorted = allocate[filteredEdge](len(memory))
	for task := range s.levels.tasks() {
		s.buckets = append(s.buckets, memory[room(task):room(task):room(task+1)])
	}
}

// run adds batches while few classes live and each gets far enough, and else reduces ever wider bands.
func (s *schedule) run(ctx context.Context) (err error) {
	last, gained := len(s.cuts)-1, 0
	for width := 2 * s.band; s.at < last; {
		if s.cocycles.live == 0 && s.neighbours.isCone() {
			return nil
		}
		from := s.at
		if gained > s.least && s.cocycles.live <= mostInBatch {
			s.at, err = s.batch.add(ctx, from)
		}
		if err == nil && s.at == from {
			err = s.reduceBand(ctx, width)
			width = min(width+width/2+1, s.widest)
		} else {
			width = 3 * s.band
		}
		if err != nil {
			return err
		}
		gained = s.cuts[s.at].rank - s.cuts[from].rank
		progress.Report(ctx, "persistence", s.at, last)
	}
	return nil
}

// reduceBand reduces about width quantiles.
func (s *schedule) reduceBand(ctx context.Context, width int) error {
	s.at = s.cuts.about(s.at, width)
	if err := s.levels.collect(ctx, s.buckets, s.neighbours, s.cuts[s.at].filteredEdge); err != nil {
		return err
	}
	return s.addAll(ctx, s.sorter.sort(s.buckets...))
}
