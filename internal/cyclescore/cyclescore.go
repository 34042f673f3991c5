// Package cyclescore judges cycles and return times against labels. All times are in samples.
package cyclescore

// Span is the time from the start of a cycle to its end.
type Span struct{ Start, End float64 }

func (s Span) length() float64 { return s.End - s.Start }

// Score says how well some cycles match the labelled ones.
type Score struct {
	Precision, Recall float64
	Verdicts          []Verdict // one for each cycle
}

// Verdict is what the labels say of one cycle.
type Verdict uint8

// A cycle is Unjudged where the labels may be incomplete.
const (
	Wrong Verdict = iota
	Right
	Unjudged
)

func (v Verdict) String() string { return [...]string{"wrong", "right", "unjudged"}[v] }

// F1 returns the harmonic mean of precision and recall.
func (s Score) F1() float64 {
	if s.Precision+s.Recall == 0 {
		return 0
	}
	return 2 * s.Precision * s.Recall / (s.Precision + s.Recall)
}

// Labels is the truth about a recording's cycles. A length is right if it is off by no more than tolerance, as a share
// of the true length.
type Labels interface {
	// Period returns the median length of a cycle.
	Period() float64
	// Spans returns the labelled cycles.
	Spans() []Span
	// Pairs returns the ways to take two cycles for one, as a stride is two steps.
	Pairs() []Labels
	// Cycles judges cycles, which are in order.
	Cycles(cycles []Span, tolerance float64) Score
	// Returns gives the share of the labelled samples whose lag is right. A lag of 0 is none, and wrong.
	Returns(lags []int, tolerance float64) float64
}

func near(length, truth, tolerance float64) bool {
	return truth*(1-tolerance) <= length && length <= truth*(1+tolerance)
}

// FromLags cuts a recording into cycles by following each return to the next.
func FromLags(lags []int) (cycles []Span) {
	for i := 0; i < len(lags); i += max(lags[i], 1) {
		if lags[i] > 0 {
			cycles = append(cycles, Span{float64(i), float64(i + lags[i])})
		}
	}
	return cycles
}
