package median

import (
	"slices"
	"testing"
)

func TestTheMediansDifferOnlyForAnEvenCount(t *testing.T) {
	odd, even := []float64{9, 1, 4}, []float64{9, 1, 4, 2}
	if got := []float64{Of(odd), Upper(odd), Of(even), Upper(even)}; !slices.Equal(got, []float64{4, 4, 3, 4}) {
		t.Errorf("got %v", got)
	}
	if !slices.Equal(even, []float64{9, 1, 4, 2}) {
		t.Errorf("the values were reordered: %v", even)
	}
}
