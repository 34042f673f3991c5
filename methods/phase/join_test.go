package phase

import (
	"math"
	"slices"
	"testing"
)

// steadyPiece is 100 samples from a first one, with a cycle of 40 whose peak is at a phase. Its second channel has a
// cycle only if asked.
func steadyPiece(from int, first, peak float64, both bool) piece {
	p := piece{from: from, next: first + 2.5, confidence: slices.Repeat([]float64{1}, 100), shape: make([][]float64, 2)}
	for i := range 100 {
		p.phase = append(p.phase, first+float64(i)/40)
	}
	for k := range shapePoints {
		cos := math.Cos(2 * math.Pi * (float64(k)/shapePoints - peak))
		if p.shape[0] = append(p.shape[0], cos+0.5*(2*cos*cos-1)); both {
			p.shape[1] = append(p.shape[1], cos)
		}
	}
	return p
}

func TestPartsAreTurnedToAgreeAndAJumpIsNotTrusted(t *testing.T) {
	for jump, trusted := range map[float64]bool{0: true, 0.05: true, 0.2: false} {
		j := joiner{pieces: []piece{
			steadyPiece(200, 8.25+jump, 0.25, false), steadyPiece(0, 7.25, 0.25, false), steadyPiece(100, 0, 0.5, true),
		}}
		phase := j.phase(300)
		for _, i := range []int{50, 150, 250} {
			want := float64(i)/40 + jump*float64(i/200)
			if got := phase[i] - phase[0]; !(math.Abs(got-want) < 1e-6) || math.Abs(math.Remainder(phase[0], 1)) > 1e-6 {
				t.Errorf("with a jump of %g, sample %d is %g turns after %g, want %g", jump, i, got, phase[0], want)
			}
		}
		if math.IsNaN(phase[200]) == trusted {
			t.Errorf("with a jump of %g, the phase at the seam is %g", jump, phase[200])
		}
	}
}

func TestAReturnIsTheSampleNearestToATurnLater(t *testing.T) {
	for period, want := range map[float64]int{10.3: 10, 10.7: 11} {
		phase := make([]float64, 30)
		for i := range phase {
			phase[i] = float64(i) / period
		}
		if lags := returnLags(phase, slices.Repeat([]bool{true}, 30)); lags[0] != want || lags[25] != 0 {
			t.Errorf("with a period of %g, the lags are %v", period, lags)
		}
	}
}
