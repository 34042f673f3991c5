package phase

import (
	"context"

	"flowtopo/methods"
	"flowtopo/methods/phase/internal/model"
	"flowtopo/signal"
)

// Returns gives each sample's lag to the sample whose phase is nearest to one turn later.
func (m *Method) Returns(ctx context.Context, x signal.Signal) (methods.Returns, error) {
	lags := make([]int, x.Len())
	notes, err := m.eachPart(ctx, x, func(_ context.Context, p *part) error {
		if p.model != nil {
			p.fillLags(lags, p.timing())
		}
		return nil
	})
	if err != nil {
		return methods.Returns{}, err
	}
	return methods.Returns{Lags: lags, Notes: notes}, nil
}

// fillLags gives the part's own samples their lags, among those of the whole signal.
func (p *part) fillLags(lags []int, timing *model.Model) {
	copy(lags[p.from:p.to], returnLags(timing.Phase, p.followed())[p.from-p.low:])
}

// returnLags gives no lag unless the signal follows its cycle all the way to the return.
func returnLags(phase []float64, followed []bool) []int {
	lags := make([]int, len(phase))
	end := 0 // the first sample a turn or more ahead, or the first that is not followed
	for i := range phase {
		for end = max(end, i); end < len(phase) && followed[end] && phase[end] < phase[i]+1; {
			end++
		}
		if end == len(phase) || !followed[end] {
			continue
		}
		lags[i] = end - i
		if end-i > 1 && phase[i]+1-phase[end-1] < phase[end]-phase[i]-1 {
			lags[i]--
		}
	}
	return lags
}
