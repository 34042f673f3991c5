package rhythm

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

// A candidate that kept a slice of its workspace would be overwritten by the next.
func TestCandidatesDoNotDependOnTheWorkspace(t *testing.T) {
	random, values := rand.New(rand.NewPCG(1, 1)), make([]float64, 900)
	for i := range values {
		values[i] = math.Pow(math.Sin(float64(i)/11), 5) + random.NormFloat64()/3
	}
	s := NewSearch([][]float64{values}, fitted)
	proposals := s.Propose(Prior{}.bounds())
	got, err := s.Examine(t.Context(), proposals, false)
	if err != nil {
		t.Fatal(err)
	}
	var want []Candidate
	for _, p := range proposals {
		want = append(want, newReading(new(workspace), s.channels, p.clock(false)).candidates(s)...)
	}
	if len(got) != len(want) || len(got) < 20 {
		t.Fatalf("there are %d candidates, and %d from the heap", len(got), len(want))
	}
	for k, c := range got {
		if !reflect.DeepEqual(c.marks, want[k].marks) || math.Abs(c.Score-want[k].Score) > 1e-9 {
			t.Errorf("at a period of %g the score is %g, and %g from the heap", c.Period, c.Score, want[k].Score)
		}
	}
}

func TestQuickLogKeepsTenDigits(t *testing.T) {
	for x := 1e-3; x < 1e6; x *= 1.0001 {
		if off := quickLog(x) - math.Log(x); !(math.Abs(off) < 1e-10) {
			t.Fatalf("at %g it is off by %g", x, off)
		}
	}
}
