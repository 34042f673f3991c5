package recurrence

import (
	"math"
	"slices"
	"sort"

	"flowtopo/internal/median"
)

// trueLags gives each sample's lag to the first sample whose phase is a full turn ahead, or 0 if there is none.
func trueLags(phase []float64) []int {
	const turn = 2*math.Pi - 1e-9   // so that rounding cannot add a sample to a whole period
	furthest := slices.Clone(phase) // rises even where the phase steps back
	for i := 1; i < len(furthest); i++ {
		furthest[i] = max(furthest[i], furthest[i-1])
	}
	lags := make([]int, len(phase))
	for i := range lags {
		if j := sort.SearchFloat64s(furthest, phase[i]+turn); i < j && j < len(phase) {
			lags[i] = j - i
		}
	}
	return lags
}

// Right returns the % of true returns that the lags time rightly, or NaN if the phase is unknown.
func Right(lags []int, phase []float64) float64 { return score(lags, trueLags(phase)).Right }

// score compares lags with the truth, which is empty if it is unknown. In both, 0 stands for no return.
func score(lags, truth []int) Score {
	var s Score
	returns := 0.0
	for i, want := range truth {
		if want == 0 {
			continue
		}
		returns++
		got := lags[i]
		off := max(got-want, want-got)
		switch {
		case got == 0:
			s.Missed++
		case off <= 2 || 100*off <= 15*want:
			s.Right++
		case 4*got < 3*want:
			s.Early++
		case got < want:
			s.Short++
		default:
			s.Late++
		}
		if got != 0 && off <= 1 {
			s.WithinOne++
		}
	}
	for _, count := range []*float64{&s.Right, &s.Early, &s.Short, &s.Late, &s.Missed, &s.WithinOne} {
		*count = 100 * *count / returns // NaN if there are none
	}
	var found []float64
	for _, lag := range lags {
		if lag > 0 {
			found = append(found, float64(lag))
		}
	}
	s.Found, s.MedianLag = 100*float64(len(found))/float64(len(lags)), math.NaN()
	if found != nil {
		s.MedianLag = median.Of(found)
	}
	return s
}
