package outlier

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"flowtopo/signal"
)

const samples, period = 4000, 64

// cyclic returns two noisy sines with their waves and their phase.
func cyclic(noise float64) (x, waves signal.Signal, phase []float64) {
	random := rand.New(rand.NewPCG(1, 1))
	x, waves, phase = signal.New(samples, "a", "b"), signal.New(samples, "a", "b"), make([]float64, samples)
	for i := range phase {
		phase[i] = float64(i) / period
		for c := range 2 {
			waves.At(i)[c] = math.Sin(2 * math.Pi * phase[i])
			x.At(i)[c] = waves.At(i)[c] + noise*(2*random.Float64()-1)
		}
	}
	return x, waves, phase
}

func TestOnlyLargeLoneJumpsAtQuietPhasesAreOutliers(t *testing.T) {
	const at = 30 * period
	struck := func(more map[int]float64) map[int]float64 {
		for i := period; i < samples; i += period {
			more[i] += 2
		}
		return more
	}
	step := map[int]float64{}
	for i := at; i < samples; i++ {
		step[i] = 3
	}
	for _, c := range []struct {
		name  string
		noise float64
		added map[int]float64
		want  []int
	}{
		{"a spike", 0.02, map[int]float64{at: 0.6}, []int{at}},
		{"a spike in noise", 0.2, map[int]float64{at: 1.4}, []int{at}},
		{"a spike up and one down", 0.02, map[int]float64{at: 3, at + 3: -3}, []int{at, at + 3}},
		{"a spike that is small beside the wave", 0.002, map[int]float64{at: 0.2}, nil},
		{"a spike that is small beside the noise", 0.3, map[int]float64{at: 0.7}, nil},
		{"a knock that rings", 0.02, map[int]float64{at: 3, at + 2: -0.5, at + 3: 0.4, at + 4: -0.3}, nil},
		{"a spike in a faint ripple", 0.02, map[int]float64{at: 9, at + 2: -0.15, at + 3: 0.15, at + 4: -0.15}, []int{at}},
		{"a step", 0.02, step, nil},
		{"a strike in each cycle", 0.02, struck(map[int]float64{}), nil},
		{"one strike is late", 0.02, struck(map[int]float64{at: -2, at + 3: 2}), nil},
		{"a spike between strikes", 0.02, struck(map[int]float64{at + 9: 2}), []int{at + 9}},
		{"a strike where the phase is only continued", 0.02, struck(map[int]float64{16: 2}), nil},
		{"a spike just beyond that", 0.02, struck(map[int]float64{48: 2}), []int{48}},
	} {
		x, waves, phase := cyclic(c.noise)
		for i, v := range c.added {
			x.At(i)[0] += v
		}
		if _, got := Repair(x, waves, phase); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestAnOutlierTakesWithItOnlyTheChannelsThatJump(t *testing.T) {
	for jump, replaced := range map[float64]bool{0: false, 0.04: false, 0.11: true} {
		x, waves, phase := cyclic(0.03)
		x.At(999)[0], x.At(999)[1] = 5, waves.At(999)[1]+jump
		if repaired, _ := Repair(x, waves, phase); (repaired.At(999)[1] != x.At(999)[1]) != replaced {
			t.Errorf("after a jump of %g, replaced is %t", jump, !replaced)
		}
	}
}

func TestAChannelOfSpikesKeepsThem(t *testing.T) {
	x := signal.New(500, "a")
	x.Values[90], x.Values[333] = 1, 1
	_, outliers := Repair(x, signal.New(500, "a"), nil)
	if _, wild := Bridge(x); outliers != nil || wild != nil {
		t.Errorf("got the outliers %v and the wild values %v", outliers, wild)
	}
}

func TestWildValuesStandFarApartAndKeepNoTime(t *testing.T) {
	for _, c := range []struct {
		name   string
		value  float64
		length int
		starts []int
		wild   bool
	}{
		{"a code", 8, 3, []int{100, 900}, true},
		{"a long gap", -8, 300, []int{100}, true},
		{"a level of the signal", 8, 700, []int{100}, false},
		{"a high peak", 3.5, 3, []int{100, 900}, false},
		{"three at even steps", 8, 3, []int{100, 200, 300}, true},
		{"uneven steps", 8, 3, []int{100, 200, 340, 400, 545, 645}, true},
		{"pulses that jitter, and pause once", 8, 3, []int{100, 200, 312, 400, 500, 900}, false},
	} {
		x, _, _ := cyclic(0)
		for _, start := range c.starts {
			for i := range c.length {
				x.At(start + i)[0] = c.value
			}
		}
		if _, got := Bridge(x); c.wild && len(got) != c.length*len(c.starts) || !c.wild && got != nil {
			t.Errorf("%s: %d samples are wild", c.name, len(got))
		}
	}
}

func TestWildValuesAtTheEndsTakeTheNearestTameOne(t *testing.T) {
	x, _, _ := cyclic(0)
	last := x.Len() - 1
	x.At(0)[0], x.At(last)[0] = -9999, -9999
	if got, wild := Bridge(x); len(wild) != 2 || got.At(0)[0] != x.At(1)[0] || got.At(last)[0] != x.At(last - 1)[0] {
		t.Errorf("samples %v are wild, and the ends become %v and %v", wild, got.At(0), got.At(last))
	}
}

func TestAJumpWhereTheWaveItselfIsSharpIsNoOutlier(t *testing.T) {
	x, waves, phase := cyclic(0.02)
	for i := period; i < samples; i += period {
		x.At(i)[0], waves.At(i)[0] = x.At(i)[0]+2, waves.At(i)[0]+2
	}
	x.At(30 * period)[0]++
	if _, got := Repair(x, waves, phase); got != nil {
		t.Errorf("got %v", got)
	}
}
