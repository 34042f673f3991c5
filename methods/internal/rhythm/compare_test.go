package rhythm

import (
	"math"
	"slices"
	"testing"
)

// reads returns a candidate that cuts the whole signal into so many sure cycles, and has a wave at its own frequency.
func reads(source Source, period float64, cycles int, score float64) Candidate {
	c := Candidate{Proposal: &Proposal{Source: source}, Period: period, Share: 1, Score: score, firstHarmonic: 0.5}
	for k := range cycles {
		c.Cycles = append(c.Cycles, Cycle{float64(k) * period, float64(k+1) * period, 1})
	}
	c.longer = period
	return c
}

// winner returns the index of the best candidate, once they have been compared.
func winner(candidates ...Candidate) int {
	best := rank(compare(candidates, candidates, Prior{}), Prior{})
	return slices.IndexFunc(candidates, func(c Candidate) bool { return c.Proposal == best.Proposal })
}

func TestASlowerRhythmYieldsOnlyIfAFasterOneExplainsIt(t *testing.T) {
	for _, c := range []struct {
		name                   string
		ratio, ownPower        float64 // of the slower
		fasterTone, fasterOdds float64
		yields                 bool
	}{
		{"pairs of heartbeats", 2.04, 0.01, 0.1, 5, true},
		{"strides over steps", 2, 0.04, 0.1, 5, false},
		{"pairs of a doubtful rhythm", 2, 0.01, 0.1, 2, false},
		{"no multiple", 2.25, 0.01, 0.1, 5, false},
		{"a swell under a strong wave", 4.4, 0.5, 0.8, 5, true},
		{"breaths under weak beats", 4.4, 0.5, 0.4, 5, false},
		{"a cycle under its strong second harmonic", 2, 0.1, 0.8, 5, false},
		{"heartbeats under hum", 20, 0.01, 0.8, 5, false},
	} {
		faster, slower := reads(Steady, 20, 100, c.fasterOdds), reads(Steady, 20*c.ratio, int(100/c.ratio), c.fasterOdds+2)
		faster.tonePower, slower.firstHarmonic = c.fasterTone, c.ownPower
		if yields := winner(faster, slower) == 0; yields != c.yields {
			t.Errorf("%s: yields is %t", c.name, yields)
		}
	}
	pulses := reads(Steady, 20, 100, 5)
	pulses.firstHarmonic = 0
	if pulses.yieldsTo(pulses) {
		t.Error("a rhythm yields to itself")
	}
}

func TestANearTieGoesToTheReadingWithMoreCycles(t *testing.T) {
	skipping := reads(Steady, 100, 85, 6)
	for _, c := range []struct {
		name  string
		other Candidate
		wins  bool
	}{
		{"it has the premature beats too", reads(Steady, 92, 100, 5), true},
		{"it has only one more", reads(Steady, 100, 86, 5.7), false},
		{"it is clearly worse", reads(Steady, 92, 170, 2), false},
		{"it is another rhythm", reads(Steady, 70, 120, 5), false},
	} {
		if wins := winner(skipping, c.other) == 1; wins != c.wins {
			t.Errorf("%s: wins is %t", c.name, wins)
		}
	}
}

func TestALoopLeadsOnlyIfItAgreesOrIsClearlyBetter(t *testing.T) {
	steady := reads(Steady, 50, 200, 6)
	for _, c := range []struct {
		name string
		loop Candidate
		wins bool
	}{
		{"the same cycles", reads(Loop, 50, 200, 4), true},
		{"nearly the same", reads(Loop, 52, 196, 4), true},
		{"the same, but poorly", reads(Loop, 50, 200, 2), false},
		{"it passes over beats", reads(Loop, 50, 190, 7), false},
		{"as many of another length", reads(Loop, 55, 200, 7), false},
		{"others, clearly better", reads(Loop, 35, 280, 10), true},
	} {
		if wins := winner(steady, c.loop) == 1; wins != c.wins {
			t.Errorf("%s: wins is %t", c.name, wins)
		}
	}
	agreeing := []Candidate{steady, reads(Loop, 50, 200, 4)}
	if score := compare(agreeing, agreeing, Prior{})[1].Score; score > steady.Score+0.2 {
		t.Errorf("agreeing is no new evidence, but the score is %g", score)
	}
	if winner(reads(Loop, 50, 200, 4)) != 0 || winner(reads(Steady, 50, 200, 0.5), reads(Loop, 50, 200, -1)) != 0 {
		t.Error("a lone loop loses, or one that is less likely than no cycle wins")
	}
}

func TestChanceIsSharedWithRivalsAndWithNoCycle(t *testing.T) {
	odds := func(period, odds float64) Candidate { return reads(Steady, period, 10, math.Log(odds)) }
	r := rank([]Candidate{odds(100, 8), odds(120, 6), odds(200, 3), odds(400, 2)}, Prior{})
	if !r.Found || math.Abs(r.Chance-0.7) > 1e-9 || r.Rival != 200 {
		t.Errorf("found %t, with the chance %g and the rival %g", r.Found, r.Chance, r.Rival)
	}
	if r := rank([]Candidate{odds(100, 3), odds(200, 0.5)}, Prior{}); !r.Found || r.Rival != 0 {
		t.Errorf("found %t, with the rival %g, although no cycle is likelier than that", r.Found, r.Rival)
	}
	if rank([]Candidate{odds(100, 1.5)}, Prior{}).Found {
		t.Error("odds of three to two make a rhythm")
	}
}

func TestOthersAreFewDistinctAndLikely(t *testing.T) {
	pairs := reads(Steady, 200, 5, 7)
	pairs.firstHarmonic = 0
	all := []Candidate{reads(Steady, 100, 9, 9), reads(Steady, 110, 9, 8), pairs, reads(Steady, 450, 9, 6)}
	if got := rank(all, Prior{}).others(append(all, reads(Steady, 9, 9, -1))); !slices.Equal(got, []Other{{450, 6}}) {
		t.Errorf("got %v", got)
	}
	for _, period := range []float64{7, 17, 41} {
		all = append(all, reads(Steady, period, 9, 1))
	}
	if got := rank(all, Prior{}).others(all); len(got) != 3 {
		t.Errorf("got %v", got)
	}
}
