package rqa

import (
	"context"
	"math"
	"slices"
)

// saturated is the recurrence rate above which most states are neighbours, so that lines say little.
const saturated = 0.5

// Lines describes the runs of set cells in one direction. Runs that meet the border count.
type Lines struct {
	Share   float64 // of the set cells, those that lie on a line: a run of at least the least length
	Mean    float64 // length of the lines
	Longest float64 // length of the longest run, line or not
	Entropy float64 // of the lines' lengths, in nats
}

// measure reads the plot in one pass over its set cells.
func (r *Result) measure(ctx context.Context, options Options) error {
	p := r.Plot
	diagonals, verticals := make([]int, p.n+1), make([]int, p.n+1) // runs by length
	along := make([]int, 2*p.n)                                    // the open run on each diagonal
	var offDiagonal, oneWay int
	for i := range p.n {
		if err := ctx.Err(); err != nil {
			return err
		}
		upwards := 0
		for j := range p.Neighbours(i) {
			if i != j {
				offDiagonal++
			}
			if !p.At(j, i) {
				oneWay++
			}
			extend(&upwards, p.At(i, j+1), verticals)
			if max(i-j, j-i) >= options.Theiler {
				extend(&along[p.n+j-i], p.At(i+1, j+1), diagonals)
			}
		}
	}
	r.Rate, r.Asymmetry = p.rate(), ratio(oneWay, offDiagonal)
	r.Diagonal, r.Vertical = describe(diagonals, options.MinLine), describe(verticals, options.MinLine)
	if offDiagonal == 0 {
		r.Notes.Warn("no state recurs at this scale: choose a larger one")
	} else if r.Rate > saturated {
		r.Notes.Warn("%.0f%% of all pairs recur at this scale, so the measures say little", 100*r.Rate)
	}
	return nil
}

// extend adds a cell to a run, and counts the run if it ends there.
func extend(run *int, continues bool, byLength []int) {
	if *run++; !continues {
		byLength[*run]++
		*run = 0
	}
}

func describe(byLength []int, minLine int) Lines {
	var cells, onLines, lines int
	longest := math.NaN()
	for length, runs := range byLength {
		if runs == 0 {
			continue
		}
		cells, longest = cells+length*runs, float64(length)
		if length >= minLine {
			onLines, lines = onLines+length*runs, lines+runs
		}
	}
	return Lines{
		Share: ratio(onLines, cells), Mean: ratio(onLines, lines), Longest: longest,
		Entropy: entropy(byLength[min(max(minLine, 0), len(byLength)):]),
	}
}

// countReturns makes the histogram of the lags that are not 0, with a bin for each lag from 1 to maxLag.
func (r *Result) countReturns(lags []int, maxLag int) {
	if maxLag <= 0 {
		maxLag = slices.Max(lags)
	}
	r.ReturnTimes = make([]int, maxLag)
	beyond := 0
	for _, lag := range lags {
		if lag > maxLag {
			beyond++
		} else if lag > 0 {
			r.ReturnTimes[lag-1]++
		}
	}
	if beyond > 0 {
		r.Notes.Warn("%d returns take more than %d samples, and are left out of the histogram and RPDE", beyond, maxLag)
	}
	r.RPDE = entropy(r.ReturnTimes) / math.Log(float64(maxLag))
}

// entropy is NaN if nothing was counted.
func entropy(counts []int) float64 {
	total, sum := 0, 0.0
	for _, count := range counts {
		total += count
	}
	for _, count := range counts {
		if count > 0 {
			sum += float64(count) * math.Log(ratio(total, count))
		}
	}
	return sum / float64(total)
}

// ratio is NaN for 0/0.
func ratio(part, whole int) float64 { return float64(part) / float64(whole) }
